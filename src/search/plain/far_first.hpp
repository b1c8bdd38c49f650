// A first plan for one day, whose routes are filled one after the other, from the farthest customer on.
//
// Spare room then ends up near the depot. A search mends detours quickly, but it seldom saves a route that is far away.
#pragma once

#include "search/route/snapshot.hpp"

namespace rondo::search {

/// Whether it is one day without windows, whose vehicles are alike and end where they start.
bool suits_far_first(const Instance& instance);

/// It leaves out the optional customers, and those for whom no vehicle is left. The routes have no prices.
std::vector<StoredRoute> far_first_routes(const Instance& instance);

}  // namespace rondo::search
