// The symmetries of the days, as far as the search can tell them apart.
#pragma once

#include <vector>

#include "routing/symmetry.hpp"
#include "search/data/instance.hpp"

namespace rondo::search {

std::vector<DayMap> find_symmetries(const Instance& instance);

}  // namespace rondo::search
