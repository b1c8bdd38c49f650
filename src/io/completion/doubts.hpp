// What is valid in a list, but so unlikely that its owner has probably left something out.
#pragma once

#include <string>
#include <vector>

#include "model/problem.hpp"

namespace rondo::io {

/// Warns of a capacity without any demand, and of days and visits that are too long for anybody.
void raise_doubts(const Problem& problem, std::vector<std::string>& warnings);

}  // namespace rondo::io
