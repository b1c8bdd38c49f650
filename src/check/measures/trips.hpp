// Counts a plan's trips, and what lies between them.
#pragma once

#include <span>

#include "model/plan.hpp"

namespace rondo::check {

struct TripCounts {
  explicit TripCounts(std::span<const PlannedRoute> routes);

  /// Runs of customers on one load.
  int trips = 0;
  int reloads = 0;
  /// The moves from a trip to the next one's supply point.
  int direct_moves = 0;
  int station_moves = 0;
};

}  // namespace rondo::check
