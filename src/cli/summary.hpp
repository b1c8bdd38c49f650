// The lines that `solve` prints about its plan.
#pragma once

#include <string>

#include "planner/solve.hpp"

namespace rondo::cli {

/// The frozen days, the counts of the exceptions, and at `most` so many of them.
std::string describe_calendar(const Problem& problem, const Plan& plan, std::span<const Exception> exceptions,
                              std::size_t most);

std::string summary(const Problem& problem, const Solved& solved, Seconds elapsed);

}  // namespace rondo::cli
