// Builds a first plan, and spends a budget on it: in rounds of a population, or by districts, regions or zones.
#pragma once

#include "search/cost/options.hpp"
#include "search/route/snapshot.hpp"

namespace rondo::search {

Result run_rounds(const Instance& instance, const Options& options);

/// Builds only the first plan, and gives its objective.
Objective first_objective(const Instance& instance, const Options& options);

}  // namespace rondo::search
