#include "search/search.hpp"

#include "search/annealing/chain.hpp"
#include "search/route/schedule.hpp"
#include "search/stages/elimination.hpp"
#include "search/stages/stages.hpp"

namespace rondo::search {

Result run(const Problem& problem, std::span<const Access> access, const Options& options) {
  const auto search = [&](const Options& stage) {
    if (std::ranges::none_of(access, &Access::possible)) return Result{};
    return run_stages(Instance(problem, access, stage.shares, stage.grounded, stage.reference), stage);
  };
  return sizes_fleet(problem, options) ? eliminate_vehicles(problem, options, search) : search(options);
}

std::vector<PlannedRoute> mend(const Problem& problem, std::span<const Access> access,
                               std::span<const PlannedRoute> routes) {
  if (routes.empty()) return {};
  const Instance instance(problem, access);
  AnnealingChain chain(instance, {.partition_crossover = false}, 0);
  chain.restart(store_routes(instance, routes));
  chain.harden();
  return schedule(instance, chain.best());
}

}  // namespace rondo::search
