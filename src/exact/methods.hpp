// Branch-price-and-cut, and the heuristic that stops at its root.
#pragma once

#include <span>

#include "exact/data/options.hpp"
#include "reach/reach.hpp"
#include "routing/proof.hpp"

namespace rondo::exact {

/// Both relax what they cannot model, and then return no routes. For a problem that is too large, or has a feature
/// that they do not list, they give only `bound_by_neighbours`.
Proof branch_and_price(const Problem& problem, std::span<const Access> access, const Options& options);
/// Column generation, dives for more columns, and then an integer program over them. After Ahmadi Basir, "The Periodic
/// Vehicle Routing Problem with Visual Attractiveness and Driver Consistency".
Proof choose_among_columns(const Problem& problem, std::span<const Access> access, const Options& options);

}  // namespace rondo::exact
