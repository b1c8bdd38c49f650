// A route is no longer than its vehicle may drive in a day.
#pragma once

#include "search/cost/shift.hpp"

namespace rondo::search {

struct Range {
  static double excess(const Totals& totals, const Shift& shift) { return beyond(totals.distance, shift.max_distance); }
  static double first_weight(const Scales& scales) { return 3 * scales.leg_cost / scales.leg_distance; }
  static double least_weight(const Scales& scales) { return 0.01 * first_weight(scales); }
};

}  // namespace rondo::search
