// Finds out by experiment why customers were left out: it plans each alone, and with its rules lifted one at a time.
#pragma once

#include <span>
#include <vector>

#include "model/plan.hpp"
#include "reach/reach.hpp"

namespace rondo {

/// Gives what `check::explain_absences` gives, after the experiments. Their work is limited, and is counted rather
/// than timed, so the same routes always get the same reasons.
std::vector<Unserved> find_reasons(const Problem& problem, std::span<const Access> access,
                                   std::span<const PlannedRoute> routes, bool tried_everyone);

}  // namespace rondo
