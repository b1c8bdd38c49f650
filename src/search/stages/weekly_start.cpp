#include "search/stages/weekly_start.hpp"

#include <algorithm>
#include <thread>

#include "base/parallel.hpp"
#include "base/random.hpp"
#include "search/stages/rounds.hpp"
#include "search/stages/week.hpp"

namespace rondo::search {
namespace {

/// Of an attempt's budget, for its week.
constexpr double week_share = 0.15;
/// Of the whole budget, for several attempts, if each then has so many steps for each visit.
constexpr double attempts_share = 0.6;
constexpr double attempt_effort = 30;
constexpr double most_waves = 8;
/// A guess, for one thread on a long horizon.
constexpr double usual_steps_per_second = 20'000;

/// Spends what an earlier stage has left of the budget.
Result carry_on(const Instance& instance, Options options, std::span<const PlannedRoute> start, std::int64_t taken) {
  options.start = start;
  if (options.budget.steps) *options.budget.steps -= taken;
  Result result = run_rounds(instance, options);
  result.steps += taken;
  return result;
}

Result plan_week(const Problem& week, const Options& options) {
  const std::vector<Access> access = assess_access(week);
  if (std::ranges::none_of(access, &Access::possible)) return {};
  return run_rounds(Instance(week, access, options.shares, options.grounded), options);
}

/// A week's cost is not that of any plan, so `shown` stands in for it.
Result attempt(const Instance& instance, const Problem& week, const Options& options, const Objective& shown) {
  Options first = options;
  first.enough.reset();
  first.budget = options.budget.part(week_share);
  if (options.progress)
    first.progress = [&](Cost, int) { options.progress(Cost(shown.cost - shown.steering), shown.missing); };
  const Result skeleton = plan_week(week, first);
  return carry_on(instance, options, repeat_week(instance, skeleton.routes), skeleton.steps);
}

/// In each wave, every thread makes an attempt of its own.
int count_waves(const Instance& instance, const Options& options) {
  if (options.enough || is_large(instance)) return 0;
  const Budget& budget = options.budget;
  const double steps = budget.steps ? static_cast<double>(*budget.steps) / options.threads
                                    : usual_steps_per_second * seconds_between(now(), *budget.deadline);
  const double affordable = attempts_share * steps / (attempt_effort * instance.visits());
  return static_cast<int>(std::clamp(affordable, 0.0, options.stop_when_stalled ? 1 : most_waves));
}

std::vector<Result> attempt_in_waves(const Instance& instance, const Problem& week, const Options& options, int waves,
                                     const Objective& shown) {
  const std::thread::id caller = std::this_thread::get_id();
  const Budget all = options.budget.part(attempts_share);
  Random random(options.seed);
  std::vector<Result> results;
  for (int wave = 0; wave < waves && (wave == 0 || !options.ended()); ++wave) {
    Budget share = all.part(1.0 / (waves - wave));
    if (all.steps) share.steps = *all.steps / waves / options.threads;
    const std::uint64_t seed = random.bits();
    const std::size_t first = results.size();
    results.resize(first + options.threads);
    in_parallel(options.threads, options.threads, [&](int index) {
      Options own = options;
      own.budget = share;
      own.threads = 1;
      own.seed = seed + index;
      if (std::this_thread::get_id() != caller) own.progress = nullptr;
      results[first + index] = attempt(instance, week, own, shown);
    });
  }
  return results;
}

}  // namespace

Result search_from_weeks(const Instance& instance, const Problem& week, const Options& options) {
  Options watched = options;
  const Objective shown = options.progress ? first_objective(instance, options) : Objective{};
  Objective best{shown.missing, shown.cost - shown.steering};
  if (options.progress) {
    watched.progress = [&options, &best](Cost cost, int missing) {
      best = std::min(best, {missing, cost.value()});
      options.progress(Cost(best.cost), best.missing);
    };
  }
  const int waves = count_waves(instance, options);
  if (waves * options.threads < 2) return attempt(instance, week, watched, shown);

  const std::vector<Result> results = attempt_in_waves(instance, week, watched, waves, shown);
  std::int64_t taken = 0;
  for (const Result& result : results) taken += result.steps;
  return carry_on(instance, watched, std::ranges::min_element(results, std::less{}, &Result::rank)->routes, taken);
}

}  // namespace rondo::search
