// A typical week of a plan that mostly repeats weekly, as a problem of its own.
//
// Over twelve weeks, moving a town to another weekday means changing twenty-four routes at once, which a step seldom
// finds. In one week it is an ordinary move. So the week is planned first, and its routes, repeated, are the start.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/plan.hpp"
#include "search/data/instance.hpp"

namespace rondo::search {

/// It has the customers that can be visited on the same weekdays every week. The others' time and load are added, as a
/// weekly mean, to the nearest of those. Nothing if the problem is not of this kind.
std::optional<Problem> typical_week(const Instance& instance);

/// The week's routes in every week of the instance.
std::vector<PlannedRoute> repeat_week(const Instance& instance, std::span<const PlannedRoute> routes);

}  // namespace rondo::search
