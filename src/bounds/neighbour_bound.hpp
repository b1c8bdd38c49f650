// A weak bound that any problem can afford.
#pragma once

#include <span>

#include "model/features.hpp"
#include "reach/reach.hpp"
#include "routing/proof.hpp"

namespace rondo::bounds {

/// Each visit pays for its service, and for half of its shortest ways in and out. If the problem has a feature that
/// is not known to be safe, the bound is 0 and names it.
Proof bound_by_neighbours(const Problem& problem, std::span<const Access> access, const ProofOptions& options,
                          FeatureSet unlisted = {});

}  // namespace rondo::bounds
