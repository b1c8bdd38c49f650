#include "tempering/tempering.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "model/features.hpp"
#include "tempering/replica.hpp"

namespace rondo::tempering {
namespace {

constexpr std::array temperatures{0.0, 2.0, 4.0, 6.0};
constexpr int replica_count = temperatures.size();
/// Each replica makes so many iterations between two exchanges.
constexpr std::int64_t round_length = 300;
/// A run without a limit has stalled after so many rounds without a better plan, and as many as it took to find its
/// best.
constexpr int patient_rounds = 20;
/// All legs are stored.
constexpr std::size_t most_customers = 2000;

/// Two neighbours on the ladder trade temperatures by the Metropolis rule, on prices relative to the best cost.
void try_exchange(std::vector<Replica>& ladder, double best_cost, Random& random) {
  const int colder = random.below(replica_count - 1);
  const double gain = ladder[colder].current().price().total() - ladder[colder + 1].current().price().total();
  const bool is_taken =
      gain >= 0 ||
      (temperatures[colder] > 0 && best_cost > 0 &&
       random.chance(std::exp(gain / best_cost * (1 / temperatures[colder] - 1 / temperatures[colder + 1]))));
  if (is_taken) std::swap(ladder[colder], ladder[colder + 1]);
}

const Solution& best_of(const std::vector<Replica>& ladder) {
  return std::ranges::min_element(ladder, {}, [](const Replica& replica) { return replica.best().rank(); })->best();
}

}  // namespace

void check_fit(const Problem& problem) {
  using enum Feature;
  constexpr const char* flag = "--method tempering";
  require_support(problem, flag, {several_days, windows, shift, max_duration, same_driver, no_crossings});
  const auto refuse = [&](std::string_view what) {
    throw InputError(flag, fmt::format("cannot plan with {}; use --method search", what));
  };
  if (problem.fleet().size() > 1) refuse("several entries in vehicles");
  if (problem.customers().size() > most_customers) refuse(fmt::format("more than {} customers", most_customers));
  for (const Customer& customer : problem.customers()) {
    if (customer.penalty) refuse("penalty, which makes a customer optional");
    if (customer.priority != problem.customers().front().priority) refuse("priority");
    if (!customer.point && !customer.unlocated) refuse("customers without coordinates");
  }
}

search::Result run(const Problem& problem, std::span<const Access> access, const search::Options& options) {
  if (std::ranges::none_of(access, &Access::possible)) return {};
  const Instance instance(problem, access);
  Deadline deadline{options.budget.deadline, options.cancelled};
  if (deadline.time)
    deadline.time = after(*deadline.time, -options.spare_seconds_per_visit * instance.customers() * instance.days());
  Random random(options.seed);
  std::vector<Replica> ladder;
  ladder.reserve(replica_count);
  while (ladder.size() < replica_count) ladder.emplace_back(instance, random.bits(), deadline);
  const bool tried_everyone = ladder.front().tried_everyone();

  const std::int64_t most_steps = options.budget.steps.value_or(limits::iterations);
  std::int64_t steps = 0;
  std::pair<int, double> record{instance.customers() + 1, 0};
  for (int round = 0, last_gain = 0; steps < most_steps && !deadline.passed(); ++round) {
    const std::int64_t due = std::min(most_steps - steps, round_length * replica_count);
    std::atomic<std::int64_t> done = 0;
    in_parallel(replica_count, options.threads, [&](int rung) {
      done += ladder[rung].run((due + rung) / replica_count, temperatures[rung], deadline);
    });
    steps += done;
    if (best_of(ladder).rank() < record) {
      record = best_of(ladder).rank();
      last_gain = round;
      if (options.progress) options.progress(Cost(record.second), record.first, 0);
    }
    if (options.stop_when_stalled && round - last_gain >= std::max(patient_rounds, last_gain)) break;
    try_exchange(ladder, record.second, random);
  }
  for (Replica& replica : ladder) replica.settle(deadline);
  const Solution& best = best_of(ladder);
  const double cost = best.price().cost;
  return {best.planned_routes(), Cost(cost), best.missing(), steps, tried_everyone, {best.missing(), cost}};
}

}  // namespace rondo::tempering
