// Sets of nodes that a solution enters less often than their visits, their work or their loads need routes.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "bounds/network/network.hpp"
#include "bounds/pricing/strictness.hpp"

namespace rondo::bounds {

struct Cut {
  /// They ascend.
  std::vector<int> members;
  int entries = 0;
  auto operator<=>(const Cut&) const = default;
};

class CutFinder {
 public:
  explicit CutFinder(const Network& network);

  /// Grows a set from each node, and gives those that fall short by most.
  std::vector<Cut> find(std::span<const Share> solution);

 private:
  class Demand;

  /// Gives the fewest days that one pattern of each list can share, or less if that takes too long to prove.
  int fewest_days(const std::vector<int>& lists);

  const Network& network_;
  /// For each resource and node, these are the routes that its visits fill.
  std::vector<std::vector<double>> filled_;
  std::map<std::vector<int>, int> known_days_;
};

}  // namespace rondo::bounds
