// Joins the fleets of a large firm, so that one pricing serves many vehicles.
#pragma once

#include <vector>

#include "bounds/network/network.hpp"

namespace rondo::bounds {

/// Vehicles whose routes are of the same kinds.
struct Fleet {
  /// There is one for each number of nights. All have the same homes, in the same order.
  std::vector<Kind> kinds;
  /// These are the vehicle days of each home.
  std::vector<double> days;
  /// For each node, this says whether skills and choices of vehicle allow a visit.
  std::vector<bool> is_allowed;
};

/// Each route of a given fleet is also one of its pool, and costs no more there.
std::vector<Fleet> pooled(std::vector<Fleet> fleets, Pooling pooling);

}  // namespace rondo::bounds
