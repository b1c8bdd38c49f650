// A plan by its dates: the stops for the logbook, and whom to call.
#pragma once

#include "server/store/firm_store.hpp"

namespace rondo::server {

/// Gives each route's start, stops and end, and the visits that are skipped.
std::vector<LoggedStop> logged_stops(const Plan& plan);

/// Gives the drivers' new names that the requests after this change ask for.
std::vector<std::pair<std::string, std::string>> renamings_since(const Facts& facts, std::int64_t revision);

/// Gives the plan as it is stored. `figures` has those that only its making tells: "warnings" and "missed".
NewPlan describe_plan(const Plan& plan, const Json& figures);
/// It also tells how the plan differs from the published one.
NewPlan compare_with_published(const Logbook& logbook, const Standing& standing, const Facts& facts, const Plan& plan,
                               const Json& figures);

}  // namespace rondo::server
