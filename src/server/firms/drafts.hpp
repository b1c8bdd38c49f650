// Makes a firm's next plan from its facts, its marks and its last plan.
#pragma once

#include "server/jobs/search.hpp"
#include "server/store/firm_store.hpp"

namespace rondo::server {

/// Gives the date on which the firm's next plan starts: the Monday of this week, once it is under way.
std::string start_of_period(const Standing& standing, const Facts& facts);

struct Drafting {
  const Config& config;
  const FirmStore& firms;
  const Logbook& logbook;
  const Standing& standing;
  /// An extension goes on from the published plan, and takes in nothing that is not published.
  bool is_extension = false;
};

/// Throws what `search` does.
std::pair<NewPlan, Plan> make_plan(const Drafting& drafting, Run& run);

/// Gives the moves, which have dates, in the days of this problem.
std::vector<Move> moves_in(const Problem& problem, const Json& moves);

}  // namespace rondo::server
