// The vehicles of a VRPLIB file. Neighbours that are alike become one entry, so the file's order is kept.
#pragma once

#include <set>

#include "io/benchmarks/vrplib_file.hpp"
#include "io/document/document.hpp"

namespace rondo::io {

/// Nodes are counted from 0.
struct VrplibFleet {
  /// How many amounts a load has.
  int load_units = 1;
  /// The depots at which some vehicle reloads.
  std::set<int> reload_depots;
  /// For each node, the ids of the entries that may serve it. It is empty if the file does not say.
  std::vector<Json> allowed;
};

/// `shifts` has the window of each depot, which is null if there is none.
VrplibFleet add_vrplib_fleet(const VrplibFile& file, const std::map<int, Json>& shifts, Document& document);

}  // namespace rondo::io
