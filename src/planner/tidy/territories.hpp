// Divides the customers into compact areas, one for each driver.
#pragma once

#include <span>
#include <vector>

#include "model/plan.hpp"
#include "model/problem.hpp"

namespace rondo {

/// Gives each customer's driver, or -1 if it has no visit. Each driver gets about the work that it has in the routes.
///
/// A customer goes to the centre with the least sum of squared distance and price, which makes the areas convex. The
/// prices even out the work, and each centre moves to the middle of its area.
std::vector<int> draw_territories(const Problem& problem, std::span<const PlannedRoute> routes);

}  // namespace rondo
