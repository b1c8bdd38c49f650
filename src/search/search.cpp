#include "search/search.hpp"

#include "search/annealing/chain.hpp"
#include "search/route/schedule.hpp"
#include "search/stages/elimination.hpp"
#include "search/stages/stages.hpp"

namespace rondo::search {
namespace {

/// With the vehicles that the options allow.
Result search_fleet(const Problem& problem, std::span<const Access> access, const Options& options) {
  if (std::ranges::none_of(access, &Access::possible)) return {};
  const Instance instance(problem, access, options.shares, options.grounded, options.reference);
  return run_stages(instance, options);
}

}  // namespace

Result run(const Problem& problem, std::span<const Access> access, const Options& options) {
  const auto search = [&](const Options& stage) { return search_fleet(problem, access, stage); };
  return sizes_fleet(problem, options) ? eliminate_vehicles(problem, options, search) : search(options);
}

std::vector<PlannedRoute> mend(const Problem& problem, std::span<const Access> access,
                               std::span<const PlannedRoute> routes) {
  if (routes.empty()) return {};
  const Instance instance(problem, access);
  const Parts parts{.partition_crossover = false};
  AnnealingChain chain(instance, parts, 0);
  chain.restart(store_routes(instance, routes));
  chain.harden();
  return schedule(instance, chain.best());
}

}  // namespace rondo::search
