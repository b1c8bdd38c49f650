// An order in which customers that follow each other are close, and any long run of them is a compact area.
#pragma once

#include <vector>

#include "search/data/instance.hpp"

namespace rondo::search {

/// The servable customers along a Hilbert curve. Not for a matrix.
std::vector<int> along_curve(const Instance& instance);

}  // namespace rondo::search
