// The point nearest to a target at which no column has a negative reduced cost.
//
// The method is that of Hildreth, "A Quadratic Programming Procedure": each column in turn pushes the point back across
// its own plane. How hard it has to push in the end is how often a linear program would take it.
#pragma once

#include <span>
#include <vector>

#include "base/clock.hpp"
#include "lp/model.hpp"

namespace rondo::bounds {

struct Axis {
  double target = 0;
  /// A push of 1 moves the point so far along this axis.
  double ease = 1;
  /// The point stays between 0 and this.
  double most = infinity;
};

/// It asks that the terms, at the point, add up to no more than the cost.
struct Plane {
  double cost = 0;
  std::vector<lp::Term> terms;
  double push = 0;

  double slack(std::span<const double> point) const {
    double left = cost;
    for (const auto [index, value] : terms) left -= value * point[index];
    return left;
  }
};

/// It starts from the planes' pushes, and updates them. It ends when no plane is off by the tolerance, or after a fixed
/// effort.
std::vector<double> project(std::span<const Axis> axes, std::span<Plane* const> planes, double tolerance,
                            const Deadline& deadline);

}  // namespace rondo::bounds
