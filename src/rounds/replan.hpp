// Plans a problem that has changed: first what lasts, in the master rounds, and then what happens on these dates.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "planner/solve.hpp"

namespace rondo {

struct ReplanOptions {
  /// The routes of so many first days stay as they are.
  int frozen_days = 0;
  /// Customers' ids; "*" is all that the old plan visits. The old plan's own locks hold too.
  std::vector<std::string> locked_days = {};
  std::vector<std::string> locked_drivers = {};
  /// For each visit on another day, and by another driver. By default, what a visit costs on average in the old plan.
  /// They steer the search, and are no part of the plan's cost.
  std::optional<Cost> day_price = std::nullopt;
  std::optional<Cost> driver_price = std::nullopt;
  /// Visits of the frozen days that were not made, by the problem's days. Those of the old plan count too.
  std::vector<MissedVisit> missed = {};
  /// These customers lose the locks and the moves by hand that they have in the old plan.
  std::vector<std::string> unlocked = {};
  /// The rounds are improved, but at most so many customers get other days or another driver who need not.
  std::optional<int> max_changes = std::nullopt;
};

/// The plan lists its changes. A lock that cannot be kept is given up, and listed as `lock_broken`. Throws InputError
/// if the old plan, or what is said about it, does not fit the problem.
Solved replan(const Problem& problem, const Plan& old, const ReplanOptions& replanning, const SolveOptions& options);

}  // namespace rondo
