// Legs for a model without facilities, supply points and stations: no way through those is shorter or quicker.
#pragma once

#include <algorithm>
#include <vector>

#include "model/features.hpp"

namespace rondo::exact {

class Ways {
 public:
  explicit Ways(const Problem& problem);

  /// Whether a vehicle can stop between two customers. Then loads and setups cannot be counted on either.
  bool has_waypoints() const { return !waypoints_.empty(); }
  Leg between(Place from, Place to) const;
  Leg to_customer(Place from, int customer) const;
  Leg home(Place from, const VehicleEntry& entry) const;

 private:
  const Problem& problem_;
  std::vector<Place> waypoints_;
  /// Where detours can be shortcuts: from each place to each waypoint, through any others.
  std::vector<Leg> to_waypoints_;
};

}  // namespace rondo::exact
