// The conditions that every problem meets, whichever file or program it came from.
#pragma once

#include "model/problem.hpp"

namespace rondo {

/// Throws InputError for the first value that is out of range or contradicts another.
void validate(const ProblemData& data);

/// Says what makes these no rounds at all, whatever the problem.
std::optional<std::string> master_fault(const Master& master);

}  // namespace rondo
