// What differs between two master rounds, in a planner's words.
#pragma once

#include <string>
#include <vector>

#include "model/problem.hpp"

namespace rondo {

/// Both have the same cycle. `first` is the first day on which the new one is driven.
std::vector<Change> lasting_changes(const Problem& problem, const Master& before, const Master& after, Day first);

}  // namespace rondo
