// Makes use of routes that were not planned for this problem, or not as a whole.
#pragma once

#include <span>
#include <vector>

#include "model/plan.hpp"
#include "reach/reach.hpp"

namespace rondo {

/// What the search can start from: without the vehicles, days and places that are gone, and without the customers whose
/// visits are no longer allowed.
std::vector<PlannedRoute> salvage(const Problem& problem, std::span<const Access> access,
                                  std::span<const PlannedRoute> routes);

/// A checked plan of these routes, which were planned piece by piece. A customer whose pattern could not be finished
/// loses its visits. One that had no room gets `late_detail` as its reason.
Plan piece_together(const Problem& problem, std::vector<PlannedRoute> routes, const std::string& late_detail);

}  // namespace rondo
