// Builds a first plan, and spends a budget on it: in rounds of a population, or by regions.
#pragma once

#include "search/cost/options.hpp"
#include "search/route/snapshot.hpp"

namespace rondo::search {

/// Whether there are too many customers for a population.
bool is_large(const Instance& instance);

Result run_rounds(const Instance& instance, const Options& options);

/// Of the first plan alone.
Objective first_objective(const Instance& instance, const Options& options);

}  // namespace rondo::search
