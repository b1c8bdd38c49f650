// Orders of places in which any long run is a compact area.
#pragma once

#include <vector>

#include "search/data/instance.hpp"

namespace rondo::search {

/// The servable customers along a Hilbert curve. Not for a matrix.
std::vector<int> along_curve(const Instance& instance);

/// Gives a key that grows along the line from the first place to the last. It needs no coordinates.
double along_line(const Instance& instance, Place first, Place last, Place place);

}  // namespace rondo::search
