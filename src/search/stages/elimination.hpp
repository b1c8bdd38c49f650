// Vehicle elimination, after Ahmadi Basir, "The Periodic Vehicle Routing Problem with Visual Attractiveness and Driver
// Consistency": take a vehicle's customers out, ground it, and search until they have all found room elsewhere.
#pragma once

#include <functional>

#include "search/cost/options.hpp"

namespace rondo::search {

/// Whether the problem wants few vehicles, or pays for each and has no start whose fleet would do.
bool sizes_fleet(const Problem& problem, const Options& options);

/// `search` runs the search on the problem. The vehicles of a start are kept, and others join them only where that
/// saves a visit or an exception.
Result eliminate_vehicles(const Problem& problem, const Options& options,
                          const std::function<Result(const Options&)>& search);

}  // namespace rondo::search
