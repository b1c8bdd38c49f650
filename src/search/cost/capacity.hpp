// The load of a route fits its vehicle.
#pragma once

#include "search/cost/shift.hpp"

namespace rondo::search {

/// Overload is counted in typical visits' loads, so that all load units share one price.
struct Capacity {
  static double excess(const Totals& totals, const Shift& /*shift*/) { return totals.overload; }
  static double first_weight(const Scales& scales) { return 3 * scales.leg_cost + scales.haul_cost; }
  static double least_weight(const Scales& scales) { return 0.03 * scales.leg_cost + 0.4 * scales.haul_cost; }
};

}  // namespace rondo::search
