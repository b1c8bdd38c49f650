#include "search/stages/stages.hpp"

#include <algorithm>
#include <thread>

#include "base/parallel.hpp"
#include "base/random.hpp"
#include "search/coupling/constraints.hpp"
#include "search/stages/districts.hpp"
#include "search/stages/period.hpp"
#include "search/stages/provinces.hpp"
#include "search/stages/rounds.hpp"
#include "search/stages/sectors.hpp"

namespace rondo::search {
namespace {

/// These shares of the budget go to a period in which all visits repeat, and to any other.
constexpr double exact_period_share = 0.95;
constexpr double period_share = 0.4;
constexpr double provinces_share = 0.7;
/// Work cannot flow far from district to district, so this share of the budget first goes to the whole plan.
constexpr double undivided_share = 0.4;
/// With fewer steps for each visit, a pilot would be no better than a first plan.
constexpr double least_effort_for_pilot = 100;
/// Each thread plans up to so many periods, if each then has so many steps for each visit.
constexpr double most_waves = 4;
constexpr double attempt_effort = 100;
/// The shortest period decides which towns share a day, and the legs between towns are long.
constexpr double folded_heat = 5;
/// Without a given budget, the pilot ends after so long.
constexpr double most_idle_pilot_seconds = 1.5;

int count_attempts(const Instance& instance, const Period& period, const Options& options) {
  if (period.share == 1 || !options.has_pilot || suits_districts(instance, options)) return 1;
  const double steps = options.budget.expected_steps(options.threads) / options.threads;
  const double waves =
      steps / (attempt_effort * period.share * instance.visits() * period.problem.horizon().days / instance.days());
  return options.threads * static_cast<int>(std::clamp(waves, 1.0, options.stop_when_stalled ? 1 : most_waves));
}

/// Searches on from what an earlier stage has found, with the rest of the budget.
Result go_on(const Instance& instance, Options options, const Result& earlier) {
  options.start = earlier.routes;
  options.outlines = {};
  if (options.budget.steps) *options.budget.steps -= earlier.steps;
  Result result = run_rounds(instance, options);
  result.steps += earlier.steps;
  return result;
}

/// This process searches as it would alone, and each worker of an executor does the same with another seed.
Result race_seeds(const Instance& instance, const Options& options, const Solver& solver) {
  std::vector<std::future<std::optional<Result>>> rivals;
  // A search that ends at its first good plan would only wait for the others.
  for (int worker = 1; worker <= options.executor->workers && !options.enough; ++worker) {
    Options own = options;
    own.seed = Random(options.seed + worker).bits();
    rivals.push_back(std::async(std::launch::async, search_elsewhere, std::cref(instance), std::move(own)));
  }
  Options alone = options;
  alone.executor = nullptr;
  Result best = solver(instance, alone);
  std::int64_t steps = best.steps;
  for (auto& rival : rivals) {
    std::optional<Result> result = rival.get();
    if (!result) continue;
    steps += result->steps;
    if (result->rank < best.rank) best = std::move(*result);
  }
  best.steps = steps;
  return best;
}

/// Cools the whole plan once. Workers join in only against the clock, since steps must give one plan wherever they run.
Result run_one_round(const Instance& instance, Options options) {
  options.is_one_round = true;
  if (is_rough(instance, options) && outline_provinces(instance, options) > 1)
    return plan_provinces(instance, options, run_stages);
  const bool races = options.executor != nullptr && !options.budget.steps;
  return races ? race_seeds(instance, options, run_rounds) : run_rounds(instance, options);
}

/// Plans a horizon that is not folded any further, or that has its outlines.
Result run_level(const Instance& instance, Options options) {
  if (is_rough(instance, options)) return run_one_round(instance, std::move(options));
  const bool is_new = options.start.empty() || !options.outlines.empty();
  if (!is_new || !traits_of(instance).binds_driver || !suits_districts(instance, options))
    return run_rounds(instance, options);
  Options whole = options;
  whole.budget = options.budget.part(undivided_share);
  return go_on(instance, std::move(options), run_one_round(instance, std::move(whole)));
}

/// A period's cost is not that of any plan, so `shown` is reported until there is a better one.
Result unfold(const Instance& instance, const Period& period, Options options, Objective shown) {
  const auto report = options.progress;
  shown.cost -= shown.steering;
  Options folding = options;
  folding.cancelled = [&, caller = std::this_thread::get_id()] {
    if (report && std::this_thread::get_id() == caller) report(Cost(shown.cost), shown.missing, shown.lost);
    return options.cancelled && options.cancelled();
  };
  std::vector<std::vector<PlannedRoute>> outlines;
  std::int64_t taken = 0;
  for (const Result& skeleton : plan_period(instance, period, std::move(folding))) {
    outlines.push_back(repeat_period(instance, period.problem.horizon().days, skeleton.routes));
    taken += skeleton.steps;
  }
  if (report) {
    options.progress = [&](Cost cost, int missing, int lost) {
      if (std::tuple(missing, lost, cost.value()) < std::tie(shown.missing, shown.lost, shown.cost))
        shown = {.missing = missing, .cost = cost.value(), .lost = lost};
      report(Cost(shown.cost), shown.missing, shown.lost);
    };
  }
  options.has_pilot = false;
  options.start = outlines.front();
  options.outlines = outlines;
  if (options.budget.steps) *options.budget.steps -= taken;
  Result result = run_level(instance, options);
  result.steps += taken;
  return result;
}

Result run_once(const Instance& instance, const std::optional<Period>& period, Options options,
                std::optional<Objective> known) {
  if (suits_provinces(instance, options)) {
    Options apart = options;
    apart.budget = options.budget.part(provinces_share);
    return go_on(instance, std::move(options), plan_provinces(instance, apart, run_stages));
  }
  if (!period) {
    if (options.is_folded) options.heat *= folded_heat;
    return run_level(instance, options);
  }
  if (!known) known = options.progress ? first_objective(instance, options) : Objective{};
  return unfold(instance, *period, std::move(options), *known);
}

}  // namespace

std::vector<Result> plan_period(const Instance& instance, const Period& period, Options options) {
  const std::vector<Access> access = assess_access(period.problem);
  if (std::ranges::none_of(access, &Access::possible)) return {{}};
  const Instance folded(period.problem, access, options.shares, options.grounded);
  options.budget = options.budget.part(period.share == 1 ? exact_period_share : period_share);
  std::vector<Result> results(count_attempts(instance, period, options));
  options.has_pilot = false;
  options.is_folded = options.is_folded || period.share < 1;
  options.progress = nullptr;
  options.enough.reset();
  options.reference = nullptr;
  if (results.size() == 1) return {run_stages(folded, options)};

  const int count = static_cast<int>(results.size());
  in_parallel(count, options.threads, [&](int index) {
    Options own = options;
    own.budget = options.budget.turn(index, count, options.threads);
    own.threads = 1;
    own.executor = nullptr;
    own.seed = Random(options.seed + index).bits();
    results[index] = run_stages(folded, own);
  });
  return results;
}

Result run_stages(const Instance& instance, const Options& options) {
  if (options.is_one_round) return run_rounds(instance, options);
  const bool has_subproblems = suits_districts(instance, options) || suits_sectors(instance, options);
  if (options.executor != nullptr && !has_subproblems) return race_seeds(instance, options, run_stages);
  const bool may_fold = options.start.empty() && options.parts.folding;
  const std::optional<Period> period = may_fold ? typical_period(instance) : std::nullopt;
  const bool starts_slowly =
      period || suits_provinces(instance, options) ||
      (traits_of(instance).binds_driver && options.start.empty() && suits_districts(instance, options));
  const bool has_time = options.budget.expected_steps(options.threads) > least_effort_for_pilot * instance.visits();
  if (!starts_slowly || !has_time || !options.has_pilot || options.enough)
    return run_once(instance, period, options, std::nullopt);

  Options early = options;
  early.has_pilot = false;
  early.budget = options.budget.part(pilot_share);
  if (options.stop_when_stalled && early.budget.deadline)
    early.budget.deadline = std::min(*early.budget.deadline, after(now(), most_idle_pilot_seconds));
  Result pilot = run_once(instance, period, early, std::nullopt);
  if (options.ended()) return pilot;
  Options rest = options;
  if (rest.budget.steps) *rest.budget.steps -= pilot.steps;
  Result result = run_once(instance, period, rest, pilot.rank);
  pilot.steps = result.steps += pilot.steps;
  return pilot.rank < result.rank ? pilot : result;
}

}  // namespace rondo::search
