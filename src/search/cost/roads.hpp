// Every leg of a route has a road.
#pragma once

#include "search/cost/shift.hpp"

namespace rondo::search {

struct Roads {
  static double excess(const Totals& totals, const Shift& /*shift*/) { return totals.missing_roads; }
  static double first_weight(const Scales& scales) { return 3 * scales.leg_cost; }
  static double least_weight(const Scales& scales) { return 0.01 * first_weight(scales); }
};

}  // namespace rondo::search
