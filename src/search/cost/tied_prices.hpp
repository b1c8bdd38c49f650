// The prices of the rules that no route can judge alone. InterRouteConstraints counts their violations.
#pragma once

#include "search/cost/shift.hpp"

namespace rondo::search {

/// For each pair of legs that cross.
struct Tidiness {
  static double first_weight(const Scales& scales) { return 10 * scales.leg_cost; }
  static double least_weight(const Scales& scales) { return 2 * scales.leg_cost; }
};

/// For each minute by which two visits to a customer miss its time spread or its time band.
struct Spacing {
  static double first_weight(const Scales& scales) { return 3 * scales.leg_cost / scales.leg_time; }
  static double least_weight(const Scales& scales) { return 0.01 * first_weight(scales); }
};

}  // namespace rondo::search
