// The distance between two places as the crow flies.
#pragma once

#include <cmath>
#include <numbers>

#include "model/travel.hpp"

namespace rondo::io {

/// The earth counts as flat between the two, which is close enough within a region.
inline double kilometres_between(Point a, Point b) {
  const double radians = std::numbers::pi / 180;
  const double east = std::remainder(a.x - b.x, 360) * std::cos(a.y * radians);
  return Travel::earth_radius * radians * std::hypot(east, a.y - b.y);
}

}  // namespace rondo::io
