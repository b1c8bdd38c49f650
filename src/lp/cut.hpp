// Minimum cuts, on LEMON's preflow algorithm.
#pragma once

#include <span>
#include <vector>

namespace rondo::lp {

struct Pipe {
  int from = 0;
  int to = 0;
  double capacity = 0;
};

struct Cut {
  double capacity = 0;
  /// For each node, whether it is on the sink's side.
  std::vector<bool> beyond;
};

/// One for each sink. The pipes are in the order of their tails, and their capacities are shares of a vehicle.
std::vector<Cut> minimum_cuts(int nodes, std::span<const Pipe> pipes, int source, std::span<const int> sinks);

}  // namespace rondo::lp
