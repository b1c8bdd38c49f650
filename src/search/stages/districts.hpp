// The search on a plan of many drivers: a few neighbours at a time, with all their days.
//
// Each district is searched as a small problem is, with a population and with violations. Its routes replace the old
// ones if the whole plan is then better, so the plan is good at any moment, and no rule need know of districts.
#pragma once

#include "search/stages/division.hpp"

namespace rondo::search {

/// Whether many visits go to customers that keep their drivers, or a rule between routes rules out regions.
bool suits_districts(const Instance& instance, const Options& options);

/// Whether the plan falls into sets of vehicles that share no customer, and that are small enough for a population.
bool falls_apart(const Instance& instance, const SolutionSnapshot& plan);

/// Improves the best plan within the options' budget, and returns the number of steps taken.
std::int64_t search_districts(const Context& context, const Options& options, const Solver& solver,
                              SolutionSnapshot& best);

}  // namespace rondo::search
