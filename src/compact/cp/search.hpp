// Searches the constraint model: each day alone for a bound, and then by turns the whole tree and neighbourhoods.
#pragma once

#include <span>

#include "compact/data/options.hpp"
#include "reach/reach.hpp"

namespace rondo::compact {

/// Whether Rondo was built with Gecode.
bool has_cp();
Proof solve_cp(const Problem& problem, std::span<const Access> access, const Options& options);

}  // namespace rondo::compact
