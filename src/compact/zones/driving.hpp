// Drives the moves that a solution has chosen, without dawdling.
#pragma once

#include <span>
#include <vector>

#include "compact/zones/moves.hpp"

namespace rondo::compact {

struct Driven {
  std::vector<PlannedRoute> routes;
  /// With the penalties of those left out.
  double cost = 0;
  /// Each is a set of moves that no plan makes together with vehicles of one entry. The routes count only without any.
  std::vector<std::vector<Move>> faults;
};

/// At most one move of each vehicle leaves a node, and as many enter it.
Driven drive(const MoveNetwork& network, std::span<const Move> chosen);

}  // namespace rondo::compact
