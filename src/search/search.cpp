#include "search/search.hpp"

#include <array>
#include <thread>

#include "search/population.hpp"

namespace rondo::search {
namespace {

/// In steps for each visit. The pilot gives a decent plan early, and shows how fast steps are.
constexpr double pilot_effort = 60;
constexpr double pilot_share = 0.03;
/// Past so many steps for each pair of visits, another round from a fresh start is worth more than a slower one.
constexpr double round_effort = 70;
constexpr double least_round_steps = 50'000;
/// Leniency can lure a whole population to plans that cannot be mended, so rounds differ in it.
constexpr std::array leniencies{1.0, 1.0, 0.2, 0.5, 0.0};
/// Without a given budget, rounds grow by this factor until so many in a row have found nothing.
constexpr double round_growth = 3;
constexpr int stalled_rounds = 2;
/// Checking and writing a plan take about this long.
constexpr double seconds_to_finish_a_visit = 8e-6;

/// Divides the budget into rounds, each a Population.
class Rounds {
 public:
  Rounds(const Instance& instance, const Options& options)
      : options_(options),
        context_{instance, find_symmetries(instance), options.parts, options.threads,
                 [this](const Objective& best) { return interrupted(best); }},
        random_(options.seed),
        left_(options.budget) {
    if (left_.deadline) left_.deadline = after(*left_.deadline, -seconds_to_finish_a_visit * instance.visits());
  }

  Result run() {
    const bool tried_everyone = construct();
    const double visits = context_.instance.visits();
    const auto pilot_steps = static_cast<std::int64_t>(std::max(pilot_effort * visits, 2000.0));
    if (left_.steps) {
      run_steps(std::min(pilot_steps, static_cast<std::int64_t>(pilot_share * static_cast<double>(*left_.steps))));
    } else if (!finished()) {
      run_timed_pilot(pilot_steps);
    }
    double next_steps = std::max(round_growth * static_cast<double>(pilot_steps), 30'000.0);
    for (int idle = 0; !finished() && idle < stalled_rounds; next_steps *= round_growth) {
      const Objective before = best_.objective;
      run_round(options_.stop_when_stalled ? next_steps : std::max(least_round_steps, round_effort * visits * visits));
      const bool improved = best_.objective < Objective{before.missing, before.cost * (1 - 1e-7)};
      idle = improved || !options_.stop_when_stalled ? 0 : idle + 1;
    }
    return {schedule(context_.instance, best_), Cost(best_.objective.cost), taken_, tried_everyone};
  }

 private:
  bool cancelled() const { return options_.cancelled && options_.cancelled(); }
  bool finished() const { return left_.spent() || cancelled(); }

  bool interrupted(const Objective& best) const {
    if (options_.progress && std::this_thread::get_id() == caller_) options_.progress(Cost(best.cost), best.missing);
    return cancelled();
  }

  /// A plan with everyone in it is worth a little overtime.
  bool construct() {
    const Budget grace{.steps = {},
                       .deadline = left_.deadline ? std::optional(after(*left_.deadline, 0.25)) : std::nullopt};
    Walker walker(context_.instance, options_.parts, random_.bits());
    const bool whole = walker.construct([&] { return grace.overdue() || cancelled(); });
    best_ = walker.best();
    return whole;
  }

  void cool(const Budget& budget, double expected_steps) {
    const Time start = now();
    const double leniency = options_.parts.leniency ? leniencies[rounds_++ % leniencies.size()] : 0;
    const std::int64_t steps = Population(context_, best_, expected_steps, random_.bits()).cool(budget, leniency);
    steps_per_second_ = static_cast<double>(steps + 1) / std::max(1e-6, seconds_between(start, now()));
    taken_ += steps;
    if (left_.steps) *left_.steps -= steps;
  }

  void run_steps(std::int64_t steps) {
    if (steps > 0 && !finished()) cool({steps, left_.deadline}, static_cast<double>(steps));
  }

  /// The first guess at the speed is that of a mid-sized problem.
  void run_timed_pilot(std::int64_t most_steps) {
    const double seconds = pilot_share * seconds_between(now(), *left_.deadline);
    const double guess = 50'000 * context_.threads * seconds;
    if (guess > static_cast<double>(most_steps)) {
      cool({most_steps, after(now(), 5 * seconds)}, static_cast<double>(most_steps));
    } else {
      cool({std::nullopt, after(now(), seconds)}, guess);
    }
  }

  /// A round takes all that is left, unless that would be enough for two.
  void run_round(double wanted_steps) {
    if (left_.steps) {
      run_steps(*left_.steps /
                std::max<std::int64_t>(1, static_cast<std::int64_t>(static_cast<double>(*left_.steps) / wanted_steps)));
      return;
    }
    const double seconds = seconds_between(now(), *left_.deadline);
    const double rounds = std::max(1.0, std::floor(seconds * steps_per_second_ / wanted_steps));
    if (options_.stop_when_stalled && rounds > round_growth) {
      run_steps(static_cast<std::int64_t>(wanted_steps));
      return;
    }
    const double share = options_.stop_when_stalled ? 1 : 1 / rounds;
    cool({std::nullopt, after(now(), share * seconds)}, share * seconds * steps_per_second_);
  }

  const Options& options_;
  const std::thread::id caller_ = std::this_thread::get_id();
  Context context_;
  Random random_;
  Budget left_;
  Draft best_;
  std::int64_t taken_ = 0;
  std::size_t rounds_ = 0;
  double steps_per_second_ = 0;
};

}  // namespace

Result run(const Problem& problem, std::span<const Access> access, const Options& options) {
  if (std::ranges::none_of(access, &Access::possible)) return {};
  const Instance instance(problem, access);
  return Rounds(instance, options).run();
}

}  // namespace rondo::search
