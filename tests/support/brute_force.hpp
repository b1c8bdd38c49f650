// The optimum of a tiny problem, by trying everything. It uses nothing of any method.
#pragma once

#include <vector>

#include "model/problem.hpp"

namespace rondo::testing {

struct Optimum {
  int missing = 0;
  double cost = 0;
  auto operator<=>(const Optimum&) const = default;
};

/// Every set of days that the checker accepts.
std::vector<Pattern> all_patterns(const Visits& visits, const Horizon& horizon);

/// At most one facility lies between two customers, and none before the first. With supply points, see
/// `zoned_route_cost`.
Optimum brute_force(const Problem& problem);

}  // namespace rondo::testing
