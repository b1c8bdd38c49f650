// Between the search's routes and a plan's routes.
#pragma once

#include <span>
#include <vector>

#include "model/plan.hpp"
#include "search/route/snapshot.hpp"

namespace rondo::search {

/// Works out the times: each route leaves as early as it can without waiting longer for it. Of vehicles that are alike,
/// a route gets the one that has met most of its customers before.
std::vector<PlannedRoute> schedule(const Instance& instance, const SolutionSnapshot& snapshot);

/// The decisions behind routes that keep every rule. The routes have no prices yet.
std::vector<StoredRoute> store_routes(const Instance& instance, std::span<const PlannedRoute> routes);

}  // namespace rondo::search
