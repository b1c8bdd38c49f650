// The days that can be promised to a customer whom a plan lacks.
#pragma once

#include <string>
#include <vector>

#include "model/plan.hpp"
#include "model/problem.hpp"

namespace rondo {

struct OfferedVisit {
  Day day = 0;
  int vehicle = 0;
  Minutes start;
};

struct Offer {
  std::vector<OfferedVisit> visits;
  /// The plan's cost rises by so much.
  Cost cost;
  /// These are all routes of its drivers, with the visits in them.
  std::vector<PlannedRoute> routes;
};

/// Gives the best offer for each choice of days, with the cheapest first. An offer keeps every rule, and the other
/// stops keep their order. It has one driver if any one can make all its visits. The plan is timed. Throws InputError
/// if the problem lacks the customer, or the plan visits it.
std::vector<Offer> find_offers(const Problem& problem, const Plan& plan, const std::string& id);

/// Gives the plan with the offer's routes. It is still to be costed.
Plan with_routes(Plan plan, const Offer& offer);

}  // namespace rondo
