// Plans the days that are not frozen: the master rounds, with the disturbances laid over them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "planner/solve.hpp"
#include "rounds/stages/replan_options.hpp"
#include "rounds/stages/upkeep.hpp"

namespace rondo {

struct OpenDays {
  /// The problem as it binds these days.
  Problem rules;
  /// A plan of that problem, with the moves by hand that it keeps, and with what differs from what was expected.
  Solved solved;
};

/// Without `upkeep`, no customer is held to a master.
OpenDays plan_open_days(const Problem& problem, const OldPlan& old, const Upkeep* upkeep, std::span<const Lock> locks,
                        const ReplanOptions& replanning, const SolveOptions& options);

}  // namespace rondo
