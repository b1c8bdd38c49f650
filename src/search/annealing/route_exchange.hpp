// Recombination: one plan takes over another's routes in a region, on all days at once.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "search/data/symmetry.hpp"
#include "search/route/snapshot.hpp"
#include "search/solution/removed_visit.hpp"

namespace rondo::search {

struct Offspring {
  std::vector<StoredRoute> routes;
  /// The visits that fell between the two parents.
  std::vector<RemovedVisit> removals;
  /// The customers of the region and its seam, where the child needs work.
  std::vector<int> seam;
};

/// Of the equivalent ways to number the donor's days, takes the one that fits the host best or, for `relabel`, another.
/// So a plan grafted onto itself moves a whole neighbourhood to other days.
Offspring exchange_routes(const Instance& instance, const std::vector<DayMap>& symmetries, const SolutionSnapshot& host,
                          const SolutionSnapshot& donor, bool relabel, Random& random);

}  // namespace rondo::search
