// Builds a first plan, and spends a budget on it: in rounds of a population, or by districts, regions or zones.
#pragma once

#include "search/cost/options.hpp"
#include "search/route/snapshot.hpp"

namespace rondo::search {

/// Whether the result may break rules. The loads of a folded period are only estimates, so keeping every rule in it by
/// force would send work to faraway drivers for nothing.
bool is_rough(const Instance& instance, const Options& options);

Result run_rounds(const Instance& instance, const Options& options);

/// Builds only the first plan, and gives its objective.
Objective first_objective(const Instance& instance, const Options& options);

}  // namespace rondo::search
