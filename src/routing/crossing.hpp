// Whether two straight legs properly cross, for the methods. The checker has its own test.
#pragma once

#include "model/travel.hpp"

namespace rondo {

/// 1 left of the line, -1 right of it, and 0 on it.
inline int side_of(Point from, Point to, Point point) {
  const double area = (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
  return static_cast<int>(area >= 1e-12) - static_cast<int>(area <= -1e-12);
}

/// Whether the two points are on opposite sides of the line.
inline bool splits(Point from, Point to, Point one, Point other) {
  return side_of(from, to, one) * side_of(from, to, other) < 0;
}

inline bool cross(Point from, Point to, Point other_from, Point other_to) {
  return splits(other_from, other_to, from, to) && splits(from, to, other_from, other_to);
}

}  // namespace rondo
