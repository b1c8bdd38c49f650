// Gives the routes of a new plan their old order and times back, unless the change pays.
#pragma once

#include <span>

#include "model/problem.hpp"

namespace rondo {

/// The plan is valid before and after. Each visit keeps its day and its vehicle.
void restore_order(const Problem& problem, std::span<const PlannedRoute> old, Plan& plan);

}  // namespace rondo
