#include "bounds/route_bound.hpp"

#include "bounds/ascent.hpp"
#include "bounds/support.hpp"

namespace rondo::bounds {

bool suits_route_bound(const Problem& problem, FeatureSet unlisted) {
  return Network::can_hold(problem) && uses_only(problem, (modelled | relaxed) - unlisted);
}

Proof bound_by_routes(const Problem& problem, std::span<const Access> access, const ProofOptions& options,
                      Pooling pooling) {
  const Cost known = options.start_cost.value_or(Cost::unlimited());
  const auto report = [&](double bound) {
    if (options.progress) options.progress(known, Cost(bound));
  };
  Proof proof{Cost(0), false, "routes without days", names_in_use(problem, relaxed), {}, {}};
  const std::vector<Need> needs = needs_of(problem, access, options);
  if (options.deadline.passed()) return proof;
  const Network network(problem, access, needs, options.deadline, pooling);
  if (options.deadline.passed()) return proof;
  proof.finished = network.size() == 0 || network.kinds().empty();
  if (proof.finished) return proof;
  const double goal = known.value() * (1 - optimality_tolerance(1));
  Ascent ascent(network, options.deadline, options.threads, goal, report);
  proof.lower_bound = Cost(ascent.run());
  proof.finished = ascent.is_finished();
  return proof;
}

}  // namespace rondo::bounds
