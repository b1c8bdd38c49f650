// Plans a problem that has changed: first what lasts, in the master rounds, and then what happens on these dates.
#pragma once

#include "planner/solve.hpp"
#include "rounds/stages/replan_options.hpp"

namespace rondo {

/// The plan lists its changes. A lock that cannot be kept is given up, and listed as `lock_broken`. Throws InputError
/// if the old plan, or what is said about it, does not fit the problem.
Solved replan(const Problem& problem, const Plan& old, const ReplanOptions& replanning, const SolveOptions& options);

}  // namespace rondo
