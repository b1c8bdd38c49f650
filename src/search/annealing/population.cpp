#include "search/annealing/population.hpp"

#include <cmath>
#include <numeric>

#include "base/parallel.hpp"

namespace rondo::search {
namespace {

// Temperatures are in typical legs' costs, and moments in shares of the round.
constexpr double hot = 3.5;
constexpr double cold = 0.18;
/// From here on the temperature drops fast, which only settles the plans.
constexpr double quench_from = 0.95;
/// A round ends at least so many times cooler than it starts, and the quench divides that again.
constexpr double least_cooling = 10;
constexpr double quench_cooling = 5;
/// The infeasible share falls at this slope, and is 0 from here on.
constexpr double leniency_slope = 3;
constexpr double lenient_until = 0.85;
/// If no plan has served everyone by now, the rest of the round goes to the best partial one.
constexpr double harden_from = 0.7;
/// The same for a replica whose best plan is by then so much dearer than its present one.
constexpr double rescue_from = 0.92;
constexpr double rescue_ratio = 1.02;
/// Prices adapt by the step, which in a short round is too slow to end the violations. So from here on, while a
/// replica's best plan is so much dearer than its present one, they also rise by the clock: by the whole factor if that
/// lasts.
constexpr double press_from = 0.8;
constexpr double press_ratio = 1.003;
constexpr double press_factor = 1e4;
constexpr double press_interval = 0.001;
/// The weights of a rough plan, as multiples of the first ones.
constexpr Ramp rough_weights{1, 4};
/// From here on the population is at its smallest, and a route exchange would have no time to heal.
constexpr double breed_until = 0.9;

/// Steps for each visit that it takes to melt a plan and cool it again.
constexpr double effort_to_melt = 200;
/// With fewer steps, the heat falls with this power of their share.
constexpr double heat_exponent = 0.6;
constexpr double least_heat = 0.02;
constexpr double calm_heat = 0.2;
constexpr double founders_per_root_effort = 0.27;
constexpr double least_founder_effort = 100;
constexpr double most_founders = 64;
/// Over all replicas, at some hundred bytes each.
constexpr double most_stored_visits = 4e5;
constexpr double surviving_share = 0.2;
constexpr double fewest_survivors = 2;
constexpr double least_epoch_effort = 0.5;
constexpr double fewest_epochs = 8;
constexpr double most_epochs = 80;
/// In each epoch: the share of replicas that is replaced, and of those the share that are route exchanges.
constexpr double birth_rate = 0.2;
constexpr double exchange_rate = 0.5;
constexpr double self_exchange_rate = 0.15;

/// The share of an epoch in which a route exchange works on its seam alone, and the share before its energy counts.
constexpr double healing_share = 0.3;
constexpr double settling_share = 0.4;
/// From then on the energy is sampled after each such share of the epoch.
constexpr double sample_share = 0.02;
/// A replica whose turn comes late may run past the end of its epoch by so long.
constexpr double most_overrun_seconds = 0.01;
/// So many steps pass between looks at the clock and the energy.
constexpr int stride = 4;

}  // namespace

Population::Population(const Context& context, SolutionSnapshot& best, double expected_steps, std::uint64_t seed)
    : context_(context), best_(best), random_(seed), crossover_(context.instance) {
  const double effort = expected_steps / context.instance.visits();
  heat_ = std::clamp(std::pow(effort / effort_to_melt, heat_exponent), least_heat, context.is_calm ? calm_heat : 1.0);
  const double affordable = std::min(most_founders, most_stored_visits / context.instance.visits());
  const double wanted = std::min(founders_per_root_effort * std::sqrt(effort), effort / least_founder_effort);
  founders_ = whole_threads(
      context.parts.selection ? std::max<double>(std::min(wanted, affordable), std::ssize(context.outlines)) : 1);
  epochs_ = static_cast<int>(std::clamp(effort / founders_ / least_epoch_effort, fewest_epochs, most_epochs));
}

int Population::whole_threads(double replicas) const {
  return context_.threads * std::max(1, static_cast<int>(std::lround(replicas / context_.threads)));
}

double Population::temperature(double progress) const {
  const double first = hot * context_.heat * heat_;
  const double last = std::min(cold, first / least_cooling);
  const double legs = progress < quench_from
                          ? Ramp{first, last}.at(progress / quench_from)
                          : Ramp{last, last / quench_cooling}.at((progress - quench_from) / (1 - quench_from));
  return legs * context_.instance.scales().leg_cost * context_.instance.scales().move_size;
}

std::int64_t Population::cool(const Budget& budget, double infeasible_share, bool anchored) {
  infeasible_share_ = infeasible_share * heat_;
  const Time start = now();
  replicas_.resize(founders_);
  const std::uint64_t seed = random_.bits();
  in_parallel(founders_, context_.threads,
              [&](int index) { found(replicas_[index], Random(seed + index).bits(), budget, anchored); });
  gather_best();

  std::int64_t taken = 0;
  for (double from = budget.progress(start, 0); from < 1 && !context_.interrupted(best_.objective);) {
    const double to = std::min(1.0, from + 1.0 / epochs_);
    Budget left = budget;
    if (budget.steps) {
      const auto due = static_cast<std::int64_t>(std::ceil(to * static_cast<double>(*budget.steps)));
      left.steps = std::min({due, *budget.steps, taken + *budget.steps / epochs_ + 1}) - taken;
    } else {
      left.deadline = after(start, to * seconds_between(start, *budget.deadline));
    }
    taken += run_epoch(from, to, left);
    gather_best();
    from = budget.progress(start, taken);
    if (from < 1) select(from);
  }
  if (context_.is_rough) {
    const auto energy = [](const Replica& replica) { return replica.chain->energy(); };
    const AnnealingChain& chain = *std::ranges::min_element(replicas_, {}, energy)->chain;
    chain.solution().copy_to(best_, &chain.weights());
  }
  return taken;
}

void Population::found(Replica& replica, std::uint64_t seed, const Budget& budget, bool anchored) const {
  replica.chain = std::make_unique<AnnealingChain>(context_.instance, context_.parts, seed);
  if (anchored && !context_.outlines.empty()) {
    replica.chain->restart(context_.outlines[(&replica - replicas_.data()) % context_.outlines.size()]);
    replica.chain->serve_leniently();
  } else if (heat_ < 1 || anchored) {
    replica.chain->restart(best_.routes);
  } else {
    replica.chain->construct([&] { return budget.overdue() || context_.interrupted(best_.objective); });
  }
}

std::int64_t Population::run_epoch(double from, double to, const Budget& left) {
  const int count = static_cast<int>(replicas_.size());
  const double seconds = left.steps ? 0 : seconds_between(now(), *left.deadline) * context_.threads / count;
  in_parallel(count, context_.threads, [&](int index) {
    Budget slice = left;
    if (left.steps) {
      slice.steps = (*left.steps + index) / count;
    } else {
      slice.deadline = std::min(after(now(), seconds), after(*left.deadline, std::min(seconds, most_overrun_seconds)));
    }
    if (replicas_[index].birth) give_birth(replicas_[index]);
    walk(replicas_[index], from, to, slice);
  });
  return std::accumulate(replicas_.begin(), replicas_.end(), std::int64_t{0},
                         [](std::int64_t sum, const Replica& replica) { return sum + replica.steps; });
}

void Population::give_birth(Replica& replica) const {
  AnnealingChain& chain = *replica.chain;
  const auto [host, donor] = *std::exchange(replica.birth, std::nullopt);
  const Parent& parent = parents_[host];
  chain.inherit(parent.best, parent.weights);
  if (donor) {
    Offspring child = exchange_routes(context_.instance, context_.symmetries, parent.current, parents_[*donor].current,
                                      *donor == host, chain.random());
    chain.restart(child.routes, std::move(child.removals));
    chain.focus(std::move(child.seam));
    return;
  }
  SolutionSnapshot child = parent.current;
  PartitionCrossover crossover(context_.instance);
  for (const Parent& other : parents_) {
    if (&other != &parent && context_.parts.partition_crossover) crossover.recombine(child, other.current);
  }
  chain.restart(child.routes);
}

/// Sets how the chain treats violations in the epoch that starts at this moment.
void Population::set_weights(AnnealingChain& chain, double from) const {
  if (context_.is_rough) return chain.fix_weights(rough_weights.at(from));
  // Violations are a means to a better plan only once a complete one is known, and there is time to mend them.
  const bool complete = best_.objective.loss.empty();
  chain.set_infeasible_share(
      complete ? infeasible_share_ * std::clamp(leniency_slope * (lenient_until - from), 0.0, 1.0) : 0);
  // Without merging, a replica that has not kept every rule for long would have nothing to show.
  const bool stranded = !chain.solution().traits().separable && from > rescue_from && chain.is_stranded(rescue_ratio);
  // Ending violations by force drops customers at random, which would upset a plan that is meant to stay.
  const bool lacks_room = context_.is_calm ? !complete || !chain.solution().shortfalls().troubled().empty()
                                           : !complete && from > harden_from;
  if (lacks_room || stranded) chain.harden();
}

void Population::walk(Replica& replica, double from, double to, const Budget& slice) const {
  AnnealingChain& chain = *replica.chain;
  set_weights(chain, from);
  const Time start = now();
  const double first = temperature(from);
  const double last = temperature(to);
  double energy = 0;
  int samples = 0;
  double pressed = context_.is_rough ? 1 : std::max(from, press_from);
  replica.steps = 0;
  for (double share = 0; share < 1 && slice.steps != replica.steps; share = slice.progress(start, replica.steps)) {
    if (context_.interrupted(std::min(best_.objective, chain.best().objective)) || slice.overdue()) break;
    if (share > healing_share) chain.focus({});
    const int steps =
        static_cast<int>(std::min<std::int64_t>(stride, slice.steps.value_or(replica.steps + stride) - replica.steps));
    chain.walk(steps, first + share * (last - first));
    replica.steps += steps;
    if (share > settling_share + samples * sample_share) {
      energy += chain.energy();
      ++samples;
    }
    if (const double moment = from + share * (to - from); moment > pressed + press_interval) {
      if (chain.is_stranded(press_ratio)) chain.press(std::pow(press_factor, (moment - pressed) / (1 - press_from)));
      pressed = moment;
    }
  }
  replica.mean_energy = (energy + chain.energy()) / (samples + 1);
  chain.keep_if_best();
}

void Population::gather_best() {
  for (const Replica& replica : replicas_) {
    const SolutionSnapshot& found = replica.chain->best();
    if (found.objective < best_.objective) {
      const SolutionSnapshot previous = std::exchange(best_, found);
      if (context_.parts.partition_crossover) crossover_.recombine(best_, previous);
    } else if (context_.parts.partition_crossover) {
      crossover_.recombine(best_, found);
    }
  }
}

/// The population shrinks as it cools, and a share of the worst is replaced by children of the best.
void Population::select(double progress) {
  if (!context_.parts.selection) return;
  std::ranges::stable_sort(replicas_, {}, &Replica::mean_energy);
  const double survivors = std::min<double>(founders_, std::max(fewest_survivors, founders_ * surviving_share));
  const Ramp shrinking{static_cast<double>(founders_), survivors};
  const int count =
      std::min<int>(whole_threads(shrinking.at(std::min(1.0, progress / breed_until))), std::ssize(replicas_));
  replicas_.resize(count);
  const int births = std::min(count / 2, static_cast<int>(birth_rate * count + random_.unit()));
  if (births == 0) return;

  parents_.resize(count);
  for (int rank = 0; rank < count; ++rank) {
    const AnnealingChain& chain = *replicas_[rank].chain;
    chain.solution().copy_to(parents_[rank].current, &chain.weights());
    if (rank >= births) continue;
    parents_[rank].best = chain.best();
    parents_[rank].weights = chain.weights();
    Birth& birth = replicas_[count - 1 - rank].birth.emplace(Birth{rank, std::nullopt});
    if (context_.parts.route_exchange && heat_ == 1 && progress < breed_until && random_.chance(exchange_rate)) {
      const bool onto_itself = context_.symmetries.size() > 1 && random_.chance(self_exchange_rate);
      birth.donor = onto_itself ? rank : (rank + random_.between(1, count - 1)) % count;
    }
  }
}

}  // namespace rondo::search
