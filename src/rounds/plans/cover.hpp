// Finds the moved and covered visits that cost more than their customers' limits.
#pragma once

#include <vector>

#include "model/problem.hpp"

namespace rondo {

/// Gives the due days of the visits to skip. Visits that share a detour share its cost, so they stay or go together.
/// Moves by hand stay, and so does the only visit of a customer that would otherwise be left out.
std::vector<MissedVisit> visits_over_limit(const Problem& problem, const Plan& plan);

}  // namespace rondo
