// One period of a plan that mostly repeats, as a problem of its own.
//
// Over twelve weeks, moving a town to another weekday means changing twenty-four routes at once, which a step seldom
// finds. In one week it is an ordinary move. So a period is planned first, and its routes, repeated, are the start.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/plan.hpp"
#include "search/data/instance.hpp"

namespace rondo::search {

struct Period {
  /// It has the customers that can be visited on the same days of every period. The others' time and load are added, as
  /// a mean, to the nearest of those.
  Problem problem;
  /// This share of the whole horizon's visits is to the customers that it has.
  double share = 0;
};

/// Gives the shortest of the periods in which the most visits repeat, or nothing if too few do.
std::optional<Period> typical_period(const Instance& instance);

/// Lays the routes of a period of so many days over the whole horizon.
std::vector<PlannedRoute> repeat_period(const Instance& instance, int period, std::span<const PlannedRoute> routes);

}  // namespace rondo::search
