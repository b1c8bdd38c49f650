// Makes a plan cheaper while only so many customers get other days or another driver.
#pragma once

#include <set>
#include <string>

#include "planner/solve.hpp"
#include "rounds/stages/replan_options.hpp"

namespace rondo {

struct ChangeLimit {
  int customers = 0;
  /// These have had to change anyway, and do not count.
  std::set<std::string> exempt = {};
  /// Each changed visit must also save so much.
  double day_price = 0;
  double driver_price = 0;
};

/// The limit that the options give, once the `old` routes have been mended to fit the problem.
ChangeLimit change_limit(const Problem& problem, const ReplanOptions& replanning, std::span<const PlannedRoute> old,
                         std::span<const PlannedRoute> mended);

/// The result serves all that `solved` does, and costs no more.
Solved improve(const Problem& problem, Solved solved, const ChangeLimit& limit, const SolveOptions& options);

}  // namespace rondo
