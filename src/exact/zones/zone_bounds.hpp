// Lower bounds for one day of trips from supply points, where a vehicle may wait anywhere for any time.
//
// After Crainic, Gajpal and Gendreau, "Multi-Zone Multi-Trip Vehicle Routing Problem with Time Windows".
#pragma once

#include <optional>
#include <span>

#include "base/clock.hpp"
#include "reach/reach.hpp"
#include "routing/proof.hpp"

namespace rondo::exact {

/// Whether all goods come from supply points, and `zone_support` lists each feature. The two bounds expect that.
bool suits_zone_bounds(const Problem& problem);

/// The optimum with unlimited waiting. Nothing if the zones have too many possible trips to list.
std::optional<Proof> bound_by_trips(const Problem& problem, std::span<const Access> access, const Deadline& deadline);

/// A flow that also ignores loads and times, but for the pairs of stops that they rule out and the fewest trips that
/// each zone needs. Nothing if it would have too many arcs.
std::optional<Proof> bound_by_flow(const Problem& problem, std::span<const Access> access);

}  // namespace rondo::exact
