// Vehicle elimination, after Ahmadi Basir, "The Periodic Vehicle Routing Problem with Visual Attractiveness and Driver
// Consistency": take a vehicle's customers out, ground it, and search until they have all found room elsewhere.
#pragma once

#include <functional>

#include "search/cost/options.hpp"

namespace rondo::search {

/// Whether the problem wants few vehicles, or pays for each.
bool counts_vehicles(const Problem& problem);

/// For each vehicle.
std::vector<bool> unused_vehicles(const Problem& problem, std::span<const PlannedRoute> routes);

/// `search` runs the search on the problem.
Result eliminate_vehicles(const Problem& problem, const Options& options,
                          const std::function<Result(const Options&)>& search);

}  // namespace rondo::search
