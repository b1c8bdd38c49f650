// What is valid in a list, but so unlikely that its owner has probably left something out.
#pragma once

#include <string>
#include <vector>

#include "model/problem.hpp"

namespace rondo::io {

/// Warns of a capacity without any demand, of days and visits that are too long for anybody, and of visits that take no
/// time although the user has not said so.
void raise_doubts(const Problem& problem, bool says_service, std::vector<std::string>& warnings);

}  // namespace rondo::io
