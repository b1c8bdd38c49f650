#include "exact/tree/polishing.hpp"

#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"
#include "exact/tree/heuristics.hpp"
#include "exact/tree/root.hpp"
#include "exact/tree/tree.hpp"

namespace rondo::exact {
namespace {

/// The routes that are freed at first have about so many visits. That grows while they are settled in time.
constexpr double first_visits = 30;
constexpr double growth = 1.1;
/// Dives end when so many in a row have found nothing better.
constexpr int idle_dives = 50;
constexpr double seconds_a_turn = 0.4;
/// Polishing ends when so many turns in a row have gained nothing. The best plan gets more of them.
constexpr int idle_turns = 12;
constexpr int idle_turns_of_best = 40;
/// A turn frees routes on all days with this chance, and otherwise on up to three.
constexpr double all_days_chance = 0.6;
constexpr double distance_noise = 0.5;
constexpr int rescue_turns = 6;

/// Moves the routes near a stop of this one to the end, until they have so many visits. Returns their number.
std::size_t choose_routes(const Instance& instance, std::vector<RoutePtr>& plan, const Route& around, double visits,
                          Random& random) {
  const int seed = random.pick(around.steps).customer;
  std::vector<bool> is_open(instance.days(), random.chance(all_days_chance));
  is_open[around.day] = is_open[random.below(instance.days())] = is_open[random.below(instance.days())] = true;
  std::vector<std::pair<double, RoutePtr>> ranked;
  for (RoutePtr& route : plan) {
    double least = infinity;
    double sum = 0;
    for (const Step step : route->steps) {
      const double way = instance.leg(0, seed, step.customer).distance.value();
      least = std::min(least, way);
      sum += way;
    }
    const double apart =
        (least + sum / static_cast<double>(route->steps.size())) * (1 + distance_noise * random.unit());
    ranked.emplace_back(is_open[route->day] ? apart : infinity, std::move(route));
  }
  std::ranges::stable_sort(ranked, std::greater{}, &std::pair<double, RoutePtr>::first);
  std::ranges::transform(ranked, plan.begin(), &std::pair<double, RoutePtr>::second);
  std::size_t count = 0;
  while (count < plan.size() && (visits > 0 || count < 2))
    visits -= static_cast<double>(plan[plan.size() - ++count]->steps.size());
  return count;
}

/// Plans the visits of the freed routes anew. If those have a cost, only cheaper ones count. The proof's routes are the
/// whole plan.
Proof plan_anew(const Context& context, std::span<const RoutePtr> kept, std::span<const RoutePtr> freed,
                std::optional<Cost> cost, Random& random) {
  const Instance& instance = context.instance;
  const Instance part(instance, opening_of(instance, kept, freed));
  const std::vector<PlannedRoute> start =
      cost ? to_plan(instance, {freed.begin(), freed.end()}) : std::vector<PlannedRoute>();
  const Deadline soon{after(now(), std::min(seconds_a_turn, context.options.deadline.seconds_left())),
                      context.options.deadline.cancelled};
  Options options{{.deadline = soon, .seed = random.bits(), .start = start, .start_cost = cost}};
  options.memory_bytes = context.options.memory_bytes / context.options.threads;
  options.switches = context.options.switches;
  Proof proof = solve_part(part, options, random);
  if (proof.routes) std::ranges::move(to_plan(instance, {kept.begin(), kept.end()}), std::back_inserter(*proof.routes));
  return proof;
}

/// Improves the plan, and offers each better one. Returns whether it has turned out to be the best there is.
bool polish(const Context& context, std::vector<RoutePtr>& plan, Random& random) {
  const Instance& instance = context.instance;
  double visits = first_visits;
  const auto patience = [&] {
    return plan_cost(instance, plan) <= 1.000001 * context.incumbent.cost() ? idle_turns_of_best : idle_turns;
  };
  for (int idle = 0;
       idle < patience() && !plan.empty() && !context.options.deadline.passed() && !context.incumbent.is_settled();
       ++idle) {
    const std::size_t count = choose_routes(instance, plan, *random.pick(plan), visits, random);
    const std::span kept = std::span(plan).first(plan.size() - count);
    const std::span freed = std::span(plan).last(count);
    double cost = plan_cost(instance, plan);
    for (const RoutePtr& route : kept) cost -= route->cost;
    const Proof proof = plan_anew(context, kept, freed, Cost(cost), random);
    const bool is_best = proof.finished && kept.empty();
    visits = proof.finished ? visits * growth : visits / growth;
    if (proof.routes) {
      if (std::vector<RoutePtr> better = from_plan(instance, *proof.routes); context.offer(better)) {
        plan = std::move(better);
        idle = 0;
      }
    }
    if (is_best) return true;
  }
  return false;
}

/// Gives a route of its own to each required visit that the dive has not placed, whatever the fleet. Those routes only
/// name the visits. There are none if some customer has no schedule left.
std::vector<RoutePtr> missing_visits(const Instance& instance, const Dive& stuck) {
  std::vector<int> made(instance.parts().size());
  std::vector<int> visits(instance.customers());
  for (const RoutePtr& route : stuck.pinned) {
    for (const Step step : route->steps) {
      made[instance.find_part(step.customer, route->day, step.span)] = 1;
      ++visits[step.customer];
    }
  }
  std::vector<RoutePtr> missing;
  for (int customer = 0; customer < instance.customers(); ++customer) {
    if (visits[customer] == 0 && stuck.domain.may_skip(customer)) continue;
    const auto [sum, schedule] = stuck.domain.cheapest_schedule(customer, [&](int part) { return -1.0 * made[part]; });
    if (sum != -visits[customer]) return {};
    for (const int index : schedule) {
      const Part& part = instance.parts()[index];
      if (made[index] == 1) continue;
      missing.push_back(std::make_shared<const Route>(
          Route{.day = part.day, .steps = {{customer, static_cast<std::int16_t>(part.span)}}}));
    }
  }
  return missing;
}

/// Gives the plan of a dive that does not know the best cost, or none. It notes the routes that the dive has used.
std::vector<RoutePtr> dive_afresh(const Context& context, const Node& root, Random& random,
                                  std::vector<RoutePtr>& used) {
  Incumbent own({}, context.instance.cost_range());
  const Layout layout(context.instance);
  Pricer pricer(context.instance, context.options);
  Dive result = dive({context.instance, context.options, own}, layout, pricer, root, random.unit(), random);
  std::ranges::move(result.used, std::back_inserter(used));
  const Proof proof = std::move(own).proof({});
  return proof.routes ? from_plan(context.instance, *proof.routes) : rescue(context, std::move(result), random);
}

}  // namespace

Opening opening_of(const Instance& instance, std::span<const RoutePtr> kept, std::span<const RoutePtr> freed) {
  Opening opening{std::vector<Opening::Guest>(instance.customers()),
                  std::vector(instance.days(), std::vector<int>(instance.groups().size()))};
  const auto note = [&](const Route& route, Schedule Opening::Guest::*parts) {
    for (const Step step : route.steps) {
      Schedule& own = opening.guests[step.customer].*parts;
      const int part = instance.find_part(step.customer, route.day, step.span);
      own.insert(std::ranges::lower_bound(own, part), part);
    }
  };
  for (const RoutePtr& route : kept) {
    note(*route, &Opening::Guest::kept);
    ++opening.busy[route->day][route->group];
  }
  for (const RoutePtr& route : freed) note(*route, &Opening::Guest::freed);
  for (int customer = 0; customer < instance.customers(); ++customer) opening.guests[customer].customer = customer;
  std::erase_if(opening.guests, [](const Opening::Guest& guest) { return guest.freed.empty() && !guest.kept.empty(); });
  return opening;
}

std::vector<RoutePtr> rescue(const Context& context, Dive stuck, Random& random) {
  const std::vector<RoutePtr> missing = missing_visits(context.instance, stuck);
  if (missing.empty() || stuck.pinned.empty()) return {};
  double visits = first_visits - static_cast<double>(missing.size());
  for (int turn = 0; turn < rescue_turns && !context.options.deadline.passed(); ++turn) {
    const std::size_t count = choose_routes(context.instance, stuck.pinned, *random.pick(missing), visits, random);
    std::vector<RoutePtr> freed = missing;
    std::ranges::copy(std::span(stuck.pinned).last(count), std::back_inserter(freed));
    const Proof proof =
        plan_anew(context, std::span(stuck.pinned).first(stuck.pinned.size() - count), freed, {}, random);
    if (proof.routes) return from_plan(context.instance, *proof.routes);
    if (proof.finished) visits += (growth - 1) * first_visits;
  }
  return {};
}

Proof solve_part(const Instance& part, const Options& options, Random& random) {
  Incumbent incumbent(options, part.cost_range());
  const Context context{part, options, incumbent};
  Pricer pricer(part, options);
  Root root = solve_root(context, pricer, 1, [](double /*bound*/) {});
  incumbent.raise(root.node.bound);
  if (!incumbent.is_settled()) dive(context, Layout(part), pricer, root.node, 0, random);
  if (!incumbent.is_settled() && !options.deadline.passed())
    incumbent.raise(Tree(context, [](double /*bound*/) {}).search(std::move(root.node)));
  return std::move(incumbent).proof({});
}

std::vector<RoutePtr> dive_and_polish(const Context& context, const Node& root) {
  const Options& options = context.options;
  std::vector<std::vector<RoutePtr>> used(options.threads);
  std::atomic<bool> has_best = false;
  in_parallel(options.threads, options.threads, [&](int thread) {
    Random random(options.seed + thread);
    bool has_start = thread == 0 && options.start_cost;
    for (int idle = 0; idle < idle_dives && !has_best && !options.deadline.passed() && !context.incumbent.is_settled();
         ++idle) {
      const double before = context.incumbent.cost();
      std::vector<RoutePtr> plan = std::exchange(has_start, false) ? from_plan(context.instance, options.start)
                                                                   : dive_afresh(context, root, random, used[thread]);
      if (context.offer(plan) && polish(context, plan, random)) has_best = true;
      std::ranges::move(plan, std::back_inserter(used[thread]));
      if (context.incumbent.cost() < before) idle = 0;
    }
  });
  std::vector<RoutePtr> routes;
  for (std::vector<RoutePtr>& own : used) std::ranges::move(own, std::back_inserter(routes));
  return routes;
}

}  // namespace rondo::exact
