// The shortest way between a depot and a place, which without the triangle inequality may lead through other places.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "model/travel.hpp"

namespace rondo {

/// Distance and time are minimised apart, so both are lower bounds. Each depot's tree is built on first use.
class Shortcuts {
 public:
  explicit Shortcuts(const Travel& travel) : travel_(travel) {}

  Leg from_depot(Place depot, Place place) { return look_up(depot, place, true); }
  Leg to_depot(Place place, Place depot) { return look_up(depot, place, false); }

 private:
  Leg look_up(Place depot, Place place, bool outward);

  const Travel& travel_;
  std::map<std::pair<Place, bool>, std::vector<Leg>> trees_;
};

}  // namespace rondo
