// What the duals pay a route for its arcs.
#pragma once

#include <algorithm>
#include <vector>

#include "bounds/network/network.hpp"

namespace rondo::bounds {

/// None of its numbers is negative.
struct Prizes {
  /// An arc into the node earns this, less the duals of the cuts that it does not enter from outside.
  std::vector<double> first;
  /// For each node, these are its cuts in ascending order.
  std::vector<std::vector<int>> cuts_of;
  std::vector<double> by_cut;
  /// This is the price of a vehicle day in each quota.
  std::vector<double> by_quota;

  /// Gives what a route pays for starting or ending at this home.
  double toll(const Kind& kind, int home) const {
    const std::optional<int>& quota = kind.homes[flipped(home)].quota;
    return quota ? by_quota[*quota] * kind.days / 2 : 0;
  }

  double of(const Kind& kind, int from, int to) const {
    if (is_home(to)) return -toll(kind, to);
    if (is_home(from)) return first[to] - toll(kind, from);
    double prize = first[to];
    for (auto other = cuts_of[from].begin(); const int cut : cuts_of[to]) {
      other = std::find_if(other, cuts_of[from].end(), [&](int own) { return own >= cut; });
      if (other == cuts_of[from].end()) break;
      if (*other == cut) prize -= by_cut[cut];
    }
    return prize;
  }
};

}  // namespace rondo::bounds
