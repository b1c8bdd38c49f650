// Builds a plan that keeps every rule, from the given start or from nothing.
#pragma once

#include "base/random.hpp"
#include "search/annealing/context.hpp"
#include "search/cost/options.hpp"

namespace rondo::search {

/// With more customers than this, one plan is cooled if the day is plain or its routes are long.
inline constexpr int least_region_customers = 400;

/// Whether there are too many customers for a population.
bool is_large(const Instance& instance);

/// Returns false if the budget, or a cancellation, cut that short.
bool build_first_plan(const Context& context, const Options& options, const Budget& budget, Random& random,
                      SolutionSnapshot& plan);

/// Gives the plan of these routes, once it keeps every rule. They may come from several districts, of which one has
/// dropped its part of a customer that they share.
SolutionSnapshot settle(const Instance& instance, std::span<const PlannedRoute> routes, const Options& options);

}  // namespace rondo::search
