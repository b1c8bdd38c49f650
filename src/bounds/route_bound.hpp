// A lower bound whose cost does not grow with the horizon, since it forgets on which day a route is driven.
//
// Each customer lies on as many routes as it has visits, and there are no more routes than vehicle days.
#pragma once

#include <span>

#include "bounds/network/network.hpp"
#include "model/features.hpp"
#include "reach/reach.hpp"
#include "routing/proof.hpp"

namespace rondo::bounds {

/// Whether the problem is small enough, and has only features that the bound lists.
bool suits_route_bound(const Problem& problem, FeatureSet unlisted = {});

/// The bound also holds for plans with exceptions, as far as `needs_of` says. It ends by itself once it hardly rises.
Proof bound_by_routes(const Problem& problem, std::span<const Access> access, const ProofOptions& options,
                      Pooling pooling = {});

}  // namespace rondo::bounds
