// A first plan for one large day, after Clarke and Wright, "Scheduling of Vehicles from a Central Depot to a Number of
// Delivery Points". Each customer starts on a route of its own, and ends are joined in the order of what that saves.
#pragma once

#include <vector>

#include "search/route/snapshot.hpp"

namespace rondo::search {

/// Whether it is one day without clock times, for one kind of vehicle that returns to its start.
bool suits_savings(const Instance& instance);

/// It has the required customers, as far as there are vehicles. It heeds only loads and durations.
std::vector<StoredRoute> savings_routes(const Instance& instance);

}  // namespace rondo::search
