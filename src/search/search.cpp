#include "search/search.hpp"

#include "search/elimination.hpp"
#include "search/rounds.hpp"
#include "search/schedule.hpp"
#include "search/walker.hpp"
#include "search/week.hpp"

namespace rondo::search {
namespace {

/// Of the budget, for the typical week.
constexpr double week_share = 0.15;

/// With the vehicles that the options allow.
Result search_fleet(const Problem& problem, std::span<const Access> access, const Options& options) {
  if (std::ranges::none_of(access, &Access::possible)) return {};
  const Instance instance(problem, access, options.shares, options.grounded, options.habits);
  const std::optional<Problem> week =
      options.start.empty() && !instance.has_habits() ? typical_week(instance) : std::nullopt;
  if (!week) return run_rounds(instance, options);

  Options first = options;
  first.enough_missing.reset();
  first.budget = options.budget.part(week_share);
  if (options.progress) {
    // The week's cost is not that of any plan, so a first plan of the whole is shown meanwhile.
    first.progress = [&options, known = first_objective(instance, options)](Cost, int) {
      options.progress(Cost(known.cost), known.missing);
    };
  }
  const Result skeleton = search_fleet(*week, assess_access(*week), first);
  const std::vector<PlannedRoute> start = repeat_week(instance, skeleton.routes);
  Options rest = options;
  rest.start = start;
  if (rest.budget.steps) *rest.budget.steps -= skeleton.steps;
  Result result = run_rounds(instance, rest);
  result.steps += skeleton.steps;
  return result;
}

}  // namespace

Result run(const Problem& problem, std::span<const Access> access, const Options& options) {
  const auto search = [&](const Options& stage) { return search_fleet(problem, access, stage); };
  if (!counts_vehicles(problem)) return search(options);
  if (options.start.empty()) return eliminate_vehicles(problem, options, search);
  Options same_fleet = options;
  if (problem.rules().fewest_vehicles) same_fleet.grounded = unused_vehicles(problem, options.start);
  return search(same_fleet);
}

std::vector<PlannedRoute> mend(const Problem& problem, std::span<const Access> access,
                               std::span<const PlannedRoute> routes) {
  if (routes.empty()) return {};
  const Instance instance(problem, access);
  const Parts parts{.merging = false};
  Walker walker(instance, parts, 0);
  walker.restart(to_tours(instance, routes));
  walker.harden();
  return schedule(instance, walker.best());
}

}  // namespace rondo::search
