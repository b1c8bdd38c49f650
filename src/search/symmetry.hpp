// Ways of relabelling the days that turn every plan into an equally good one.
#pragma once

#include <vector>

#include "search/instance.hpp"

namespace rondo::search {

/// The day that each day becomes.
using DayMap = std::vector<Day>;

/// The identity first, then a bounded number of others.
std::vector<DayMap> find_symmetries(const Instance& instance);

}  // namespace rondo::search
