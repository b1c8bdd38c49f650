// The cheapest way to drive a given order of customers that all have supply points.
#pragma once

#include <span>

#include "model/problem.hpp"

namespace rondo::testing {

/// Infinity if there is none. Loads are not looked at, and the vehicle has no break and no reloads.
double zoned_route_cost(const Problem& problem, Day day, const VehicleEntry& entry, std::span<const int> order);

}  // namespace rondo::testing
