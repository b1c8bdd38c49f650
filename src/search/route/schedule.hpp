// Between the search's routes and a plan's routes.
#pragma once

#include <span>
#include <vector>

#include "model/plan.hpp"
#include "search/route/snapshot.hpp"

namespace rondo::search {

/// Of vehicles that are alike, those that drive either take the first names or stay in their own groups.
enum class Naming : std::uint8_t { first_names, by_group };

/// Works out the times: each route leaves as early as it can without waiting longer for it. Of vehicles that are alike,
/// a route gets the one that has met most of its customers before.
std::vector<PlannedRoute> schedule(const Instance& instance, const SolutionSnapshot& snapshot,
                                   Naming naming = Naming::first_names);

/// The decisions behind routes that keep every rule. The routes have no prices yet.
std::vector<StoredRoute> store_routes(const Instance& instance, std::span<const PlannedRoute> routes);

}  // namespace rondo::search
