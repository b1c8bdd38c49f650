// Gives the routes of a new plan their old order and times back, unless the change pays.
#pragma once

#include <span>

#include "model/problem.hpp"

namespace rondo {

/// The plan is valid before and after. Each visit keeps its day and its vehicle.
void restore_order(const Problem& problem, std::span<const PlannedRoute> old, Plan& plan);

/// Each of these days gets its old routes back whole, if it has the same visits and no exception. The plan is valid
/// before and after.
void restore_days(const Problem& problem, std::span<const PlannedRoute> old, DaySet days, Plan& plan);

}  // namespace rondo
