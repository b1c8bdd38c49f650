#include "search/search.hpp"

#include "search/elimination.hpp"
#include "search/rounds.hpp"
#include "search/schedule.hpp"
#include "search/walker.hpp"
#include "search/week.hpp"
#include "search/weekly_start.hpp"

namespace rondo::search {
namespace {

/// With the vehicles that the options allow.
Result search_fleet(const Problem& problem, std::span<const Access> access, const Options& options) {
  if (std::ranges::none_of(access, &Access::possible)) return {};
  const Instance instance(problem, access, options.shares, options.grounded, options.habits);
  const std::optional<Problem> week =
      options.start.empty() && !instance.has_habits() ? typical_week(instance) : std::nullopt;
  return week ? search_from_weeks(instance, *week, options) : run_rounds(instance, options);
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
