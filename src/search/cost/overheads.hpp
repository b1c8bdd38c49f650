// The costs that follow from which vehicles drive on which days, and for how long.
#pragma once

#include "search/cost/balance.hpp"
#include "search/cost/fleet_charge.hpp"

namespace rondo::search {

struct Overheads {
  bool apply() const { return unevenness.applies() || fleet.applies(); }
  double cost() const { return unevenness.cost() + fleet.cost(); }

  /// Both are negative to take a route away.
  void add(Day day, int group, double minutes, int routes) {
    unevenness.add(day, group, minutes);
    fleet.add(day, group, routes);
  }

  Unevenness unevenness;
  FleetCharge fleet;
};

}  // namespace rondo::search
