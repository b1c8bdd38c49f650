// Brings the master rounds up to date with what lasts: customers and drivers who come, go or change their rules.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "planner/solve.hpp"
#include "rounds/master/old_plan.hpp"
#include "rounds/stages/replan_options.hpp"

namespace rondo {

struct Upkeep {
  Master master;
  /// The required customers for which the cycle has no room.
  std::vector<Unserved> crowded_out = {};
  /// Why a lock could not be kept, where that is known.
  std::map<std::string, std::string> excuses = {};
  std::int64_t iterations = 0;
};

/// It sees only ordinary weeks, so no holiday, leave or missed visit has any effect on it. A master that keeps all
/// rules and serves everybody comes back as it is, unless a limit on changes or a price asks for a search.
Upkeep keep_up(const Problem& problem, const OldPlan& old, std::span<const Lock> locks, const ReplanOptions& replanning,
               const SolveOptions& options);

}  // namespace rondo
