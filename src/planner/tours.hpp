// Keeps the tours of a plan whole while its routes are taken apart and put together.
#pragma once

#include <string>
#include <vector>

#include "model/plan.hpp"
#include "model/problem.hpp"

namespace rondo {

/// Drops the routes without customers that belong to no tour, and adds the drive home on each day before `end` that
/// lacks one. A route is timed if it is not yet, and anew if it has no return or may start elsewhere than it did. The
/// routes come out in the order of their days.
void close_tours(const Problem& problem, std::vector<PlannedRoute>& routes, Day end);

/// Lets a vehicle drive home on the evening of this day after all. It has no customers on the next.
void cancel_night(const Problem& problem, std::vector<PlannedRoute>& routes, Day day, const std::string& vehicle);

}  // namespace rondo
