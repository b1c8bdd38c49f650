#include "planner/bound.hpp"

#include "exact/zones/zone_bounds.hpp"
#include "model/error.hpp"

namespace rondo {

Proof find_bound(const Problem& problem, std::span<const Access> access, const Deadline& deadline) {
  std::optional<Proof> best = exact::suits_zone_bounds(problem) ? exact::bound_by_flow(problem, access) : std::nullopt;
  if (!best) throw InputError("bound", "needs one day on which all goods come from supply points; leave it out");
  const std::optional<Proof> tight = exact::bound_by_trips(problem, access, deadline);
  return tight && tight->lower_bound >= best->lower_bound ? *tight : *best;
}

}  // namespace rondo
