// Finds sets of customers that a fractional solution enters less often than their load takes vehicles.
//
// A customer may stay away. If the last of k vehicles carries r, then leaving out a load of d saves at most min(1, d /
// r) of them, which is the weight of a missing visit.
#pragma once

#include <vector>

namespace rondo::lp {

struct Traffic {
  explicit Traffic(std::size_t customers) : ties(customers * customers), visits(customers), loads(customers) {}

  /// How often the leg between two customers is driven, in either direction, row by row.
  std::vector<double> ties;
  std::vector<double> visits;
  /// At least, if the customer is visited.
  std::vector<double> loads;
  /// Of the largest vehicle.
  double capacity = 0;
  /// Otherwise the loads are carried in any case.
  bool may_stay_away = true;
};

/// The entries into it, less each member's weight times its visits, are at least `lower`.
struct CapacitySet {
  std::vector<int> members;
  std::vector<double> weights;
  double lower = 0;
  double shortfall = 0;
};

/// Grows a set from each customer, always by the one that is tied to it most.
std::vector<CapacitySet> find_capacity_sets(const Traffic& traffic);

}  // namespace rondo::lp
