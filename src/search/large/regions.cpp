#include "search/large/regions.hpp"

#include <cmath>

#include "base/parallel.hpp"
#include "search/data/curve.hpp"

namespace rondo::search {
namespace {

constexpr int region_visits = 200;
/// In the first plan: the customers that join at a time, and how many neighbours of each show where there is room.
constexpr std::size_t batch_size = 200;
constexpr std::size_t batch_links = 6;
/// So many customers of the batch before come along.
constexpr std::size_t batch_overlap = 50;
/// A region's turn lasts so many steps for each of its visits or, against the clock, about as long.
constexpr int turn_effort = 3;
constexpr double least_turn_seconds = 0.003;
constexpr double most_turn_seconds = 0.008;
/// A thread sits a turn out after so many seeds whose routes are all taken.
constexpr int seed_attempts = 30;
/// The best plan is looked for so often. Each look takes time in proportion to the whole plan.
constexpr int looks = 200;
/// Where the time allows, turns are short enough for so many sweeps over the plan.
constexpr double least_sweeps = 10;
/// Of so many seeds one is taken. A customer who is left out counts as having had so many turns fewer.
constexpr std::size_t seeds_drawn = 8;
constexpr int absent_lead = 2;
/// The first temperature grows by this factor with the root of the effort, within these limits.
constexpr double heat_per_root_effort = 6;
constexpr double coolest_start = 1;
constexpr double hottest_start = 120;
constexpr double calm_start = 0.5;
constexpr double last_temperature = 0.05;

/// In typical legs' costs, given the steps for each visit in all. It starts far hotter than a population does: in a
/// large plan, the legs between streets and towns are much longer than the typical one.
double region_temperature(double progress, double effort, const Context& context) {
  const double first = context.is_calm ? calm_start
                                       : std::clamp(heat_per_root_effort * context.heat * std::sqrt(effort),
                                                    coolest_start, hottest_start);
  return Ramp{first, last_temperature}.at(progress);
}

}  // namespace

Regions::Regions(const Context& context, SolutionSnapshot& best, std::uint64_t seed)
    : context_(context),
      instance_(context.instance),
      best_(best),
      random_(seed),
      decomposition_(instance_, best.routes),
      seeds_(instance_.servable().begin(), instance_.servable().end()),
      turns_(instance_.customers()) {
  random_.shuffle(seeds_);
}

bool Regions::construct(const std::function<bool()>& give_up) {
  chains_.push_back(std::make_unique<AnnealingChain>(instance_, context_.parts, random_.bits()));
  std::vector<int> order = along_curve(instance_);
  std::erase_if(order, [&](int customer) { return decomposition_.served(customer); });
  const auto optional =
      std::ranges::stable_partition(order, [&](int customer) { return instance_.client(customer).required; });
  bool whole = true;
  for (const std::span<const int> list : {std::span(order.begin(), optional.begin()), std::span(optional)}) {
    for (std::size_t first = 0; first < list.size() && (whole = whole && !give_up()); first += batch_size) {
      const std::size_t back = std::min(first, batch_overlap);
      serve(list.subspan(first, std::min(batch_size, list.size() - first)), list.subspan(first - back, back));
    }
  }
  best_ = current();
  return whole;
}

/// The customers just before on the curve bring the routes that are still being filled.
void Regions::serve(std::span<const int> newcomers, std::span<const int> before) {
  Turn turn;
  for (const int customer : newcomers) {
    decomposition_.claim(customer, turn.region);
    std::size_t links = 0;
    for (const int neighbour : instance_.neighbours(customer)) {
      if (decomposition_.served(neighbour) && links++ < batch_links) decomposition_.claim(neighbour, turn.region);
    }
  }
  for (const int customer : before) {
    if (decomposition_.served(customer)) decomposition_.claim(customer, turn.region);
  }
  turn.scope = decomposition_.scope(turn.region, 0, 1);
  run(turn, *chains_.front(), [&] { chains_.front()->serve_absent([] { return false; }); });
  finish(turn);
}

std::int64_t Regions::cool(const Budget& budget, Phase phase) {
  const Time start = now();
  const double visits = instance_.visits();
  const double least_turns = least_sweeps * visits / region_visits / context_.threads;
  const double turn_seconds = budget.steps ? 0
                                           : std::clamp(seconds_between(start, *budget.deadline) / least_turns,
                                                        least_turn_seconds, most_turn_seconds);
  std::int64_t taken = 0;
  int looked = 0;
  for (double progress = 0; progress < 1 && !budget.spent() && !context_.interrupted(best_.objective);
       progress = budget.progress(start, taken)) {
    const double effort =
        (budget.steps ? static_cast<double>(*budget.steps) : static_cast<double>(taken) / std::max(progress, 1e-9)) /
        visits / (phase.to - phase.from);
    const double temperature =
        region_temperature(std::lerp(phase.from, phase.to, progress), effort, context_) * instance_.scales().leg_cost;
    std::vector<Turn> turns = choose_turns();
    const int count = static_cast<int>(turns.size());
    Budget slice = budget;
    if (!budget.steps) slice.deadline = std::min(*budget.deadline, after(now(), turn_seconds));
    in_parallel(count, count, [&](int index) {
      if (context_.interrupted(best_.objective)) return;
      Turn& turn = turns[index];
      const std::int64_t most =
          budget.steps ? std::min(std::int64_t{turn_effort * region_visits}, (*budget.steps - taken + index) / count)
                       : INT64_MAX;
      AnnealingChain& chain = *chains_[index];
      run(turn, chain, [&] { turn.steps = chain.walk_until([&] { return slice.overdue(); }, most, temperature); });
    });
    for (Turn& turn : turns) {
      taken += turn.steps;
      finish(turn);
    }
    if (progress * looks < looked) continue;
    looked = static_cast<int>(progress * looks) + 1;
    keep_if_best();
  }
  keep_if_best();
  return taken;
}

/// Of a few seeds, the one that has had the fewest turns comes first.
std::vector<Regions::Turn> Regions::choose_turns() {
  std::vector<Turn> turns;
  for (int attempt = 0; attempt < seed_attempts && std::ssize(turns) < context_.threads; ++attempt) {
    std::array<int, seeds_drawn> drawn{};
    for (int& seed : drawn) seed = seeds_[next_seed_++ % seeds_.size()];
    Region region = decomposition_.grow(
        std::ranges::min(drawn, {},
                         [&](int seed) { return turns_[seed] - (decomposition_.served(seed) ? 0 : absent_lead); }),
        region_visits);
    if (region.customers.empty()) continue;
    for (const int customer : region.customers) ++turns_[customer];
    turns.emplace_back().region = std::move(region);
    attempt = 0;
  }
  const int count = static_cast<int>(turns.size());
  for (int rank = 0; rank < count; ++rank) turns[rank].scope = decomposition_.scope(turns[rank].region, rank, count);
  while (chains_.size() < turns.size())
    chains_.push_back(std::make_unique<AnnealingChain>(instance_, context_.parts, random_.bits()));
  return turns;
}

void Regions::run(Turn& turn, AnnealingChain& chain, const std::function<void()>& work) const {
  Subproblem subproblem(instance_);
  Solution& solution = chain.confine(turn.scope);
  for (const int route : turn.region.routes) subproblem.add(decomposition_.route(route), solution);
  chain.appraise_all();
  work();
  if (solution.feasible()) turn.result = subproblem.unfold(solution);
}

void Regions::finish(Turn& turn) {
  decomposition_.release(turn.region);
  if (turn.result) decomposition_.replace(turn.region, std::move(*turn.result));
}

SolutionSnapshot Regions::current() const {
  SolutionSnapshot plan{decomposition_.routes(), {}};
  plan.objective = evaluate(instance_, plan.routes);
  return plan;
}

void Regions::keep_if_best() {
  if (SolutionSnapshot plan = current(); plan.objective < best_.objective) best_ = std::move(plan);
}

}  // namespace rondo::search
