// A route keeps its windows, its shift and its longest duration, and waits only where it may.
#pragma once

#include "search/cost/shift.hpp"

namespace rondo::search {

struct Timing {
  static double excess(const Totals& totals, const Shift& shift) {
    return beyond(totals.warp, 0) + beyond(totals.duration, shift.max_duration);
  }
  static double first_weight(const Scales& scales) { return 3 * scales.leg_cost / scales.leg_time; }
  static double least_weight(const Scales& scales) { return 0.01 * first_weight(scales); }
};

}  // namespace rondo::search
