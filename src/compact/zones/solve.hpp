// The integer program of Crainic, Gajpal and Gendreau, "Multi-Zone Multi-Trip Vehicle Routing Problem with Time
// Windows".
//
// Their model lets a vehicle idle anywhere, and the format does not. So each solution is driven, a trip that fails is
// cut off, and Cbc starts again.
#pragma once

#include <span>

#include "reach/reach.hpp"
#include "routing/proof.hpp"

namespace rondo::compact {

Proof solve_zoned_milp(const Problem& problem, std::span<const Access> access, const ProofOptions& options);

}  // namespace rondo::compact
