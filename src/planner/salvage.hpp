// Makes use of routes that were not planned for this problem, or not as a whole.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/plan.hpp"
#include "reach/reach.hpp"
#include "routing/reference_plan.hpp"

namespace rondo {

inline bool has_customers(const PlannedRoute& route) {
  return std::ranges::count(route.stops, StopKind::customer, &PlannedStop::kind) > 0;
}

/// What the search can start from: without the vehicles, days and places that are gone, and without the customers whose
/// visits are no longer allowed.
std::vector<PlannedRoute> salvage(const Problem& problem, std::span<const Access> access,
                                  std::span<const PlannedRoute> routes);

/// Gives a plan of Rondo's own its date and, where the problem allows any, its exceptions and the status that follows.
void list_exceptions(const Problem& problem, std::span<const Access> access, const ReferencePlan* reference,
                     Plan& plan);

/// A checked plan of these routes, which were planned piece by piece. A customer whose pattern could not be finished
/// loses its visits. One that had no room gets `late_detail` as its reason.
Plan piece_together(const Problem& problem, std::vector<PlannedRoute> routes, const std::string& late_detail);

}  // namespace rondo
