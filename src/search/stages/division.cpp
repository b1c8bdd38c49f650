#include "search/stages/division.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "search/route/schedule.hpp"

namespace rondo::search {

std::vector<PlannedRoute> Wave::join(std::span<const Errand> accepted) const {
  std::vector<PlannedRoute> routes;
  std::vector<std::vector<int>> kept = roster.routes_of;
  for (const Errand& errand : accepted) {
    if (!errand.routes) continue;
    for (const int vehicle : errand.part.vehicles) kept[vehicle].clear();
    routes.insert(routes.end(), errand.routes->begin(), errand.routes->end());
  }
  for (const std::vector<int>& own : kept) {
    for (const int route : own) routes.push_back(roster.routes[route]);
  }
  return routes;
}

std::int64_t Division::run(const Instance& instance, const Solver& solver) {
  const Excerpts excerpts(instance.problem());
  std::int64_t taken = 0;
  while (std::optional<Wave> wave = choose(taken)) {
    in_parallel(static_cast<int>(wave->errands.size()), wave->lanes,
                [&](int index) { search(instance, excerpts, solver, *wave, index); });
    for (const Errand& errand : wave->errands) wave->steps += errand.steps;
    taken += wave->steps;
    if (!accept(*wave)) break;
  }
  return taken;
}

Budget Division::budget_of(const Wave& wave, int errand) const {
  return wave.options.budget.turn(errand, static_cast<int>(wave.errands.size()), wave.lanes);
}

void Division::search(const Instance& instance, const Excerpts& excerpts, const Solver& solver, Wave& wave,
                      int index) const {
  Errand& errand = wave.errands[index];
  Options options = wave.options;
  options.budget = budget_of(wave, index);
  options.seed = errand.seed;
  if (options.ended()) return;
  District district(instance, excerpts, wave.roster, errand.part.vehicles, errand.part.absent);
  options = district.restate(std::move(options));
  const std::vector<Access> access = assess_access(district.problem());
  if (std::ranges::none_of(access, &Access::possible)) return;
  const Instance part(district.problem(), access, options.shares, {}, options.reference);
  Result result = search_anywhere(part, options, solver);
  errand.steps = result.steps;
  errand.routes = std::move(result.routes);
  review(errand, part, options);
  if (errand.routes) errand.routes = district.rename(std::move(*errand.routes));
}

Wave wave_over(const SolutionSnapshot& plan, const Context& context, Options options, const SolutionSnapshot& best) {
  const int lanes = options.lanes();
  options.threads = 1;
  options.is_folded = false;
  options.outlines = {};
  options.spare_seconds_per_visit = 0;
  options.cancelled = [&context, &best] { return context.interrupted(best.objective); };
  return {Roster(context.instance.problem(), schedule(context.instance, plan, Naming::by_group)), lanes,
          std::move(options)};
}

}  // namespace rondo::search
