// Plans a firm that has no plan yet, and makes its master rounds on the way.
#pragma once

#include <span>

#include "model/todays_round.hpp"
#include "planner/solve.hpp"

namespace rondo {

/// With dates and recurring customers, the rounds are planned as if nothing happened. Holidays and leave then make
/// exceptions.
Solved first_plan(const Problem& problem, const SolveOptions& options);

/// Gives a plan that was made without a master one that follows it, if the problem has rounds.
void add_master(const Problem& problem, Plan& plan);

/// The best undisturbed plan in which these customers have these days and drivers. Those for whom that is impossible
/// are left out. It has no master, and is meant as an old plan.
Solved todays_plan(const Problem& problem, std::span<const TodaysRound> rounds, SolveOptions options);

}  // namespace rondo
