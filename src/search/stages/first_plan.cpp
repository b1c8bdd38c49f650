#include "search/stages/first_plan.hpp"

#include <unordered_set>

#include "search/data/curve.hpp"
#include "search/large/regions.hpp"
#include "search/plain/far_first.hpp"
#include "search/route/schedule.hpp"

namespace rondo::search {
namespace {

constexpr int most_population_customers = 1500;
/// A plan with everyone in it is worth so many seconds of overtime.
constexpr double grace_seconds = 0.25;
/// Where regions have left customers out, room is sought in the whole plan until so many more have failed than fitted.
constexpr int most_hopeless_attempts = 300;

/// Looks through the whole plan for room that a region did not have.
void squeeze_in(AnnealingChain& chain, const std::function<bool()>& give_up, SolutionSnapshot& plan) {
  chain.restart(plan.routes);
  chain.construct([&, attempts = 0]() mutable {
    return ++attempts > most_hopeless_attempts + 2 * (plan.objective.missing - chain.solution().missing()) || give_up();
  });
  plan = chain.best();
}

/// Takes out the customers that have only a part of a pattern. Those that allow exceptions are judged by the chain.
std::vector<StoredRoute> store_whole_patterns(const Instance& instance, std::span<const PlannedRoute> routes) {
  std::vector<StoredRoute> stored = store_routes(instance, routes);
  const std::vector<Pattern> patterns = patterns_of(instance, stored);
  std::unordered_set<std::string> broken;
  for (const int customer : instance.servable()) {
    const Client& client = instance.client(customer);
    if (client.exceptions == nullptr && !patterns[customer].empty() && !client.calendar->allows(patterns[customer]))
      broken.insert(instance.problem().customers()[customer].id);
  }
  if (broken.empty()) return stored;
  std::vector<PlannedRoute> kept(routes.begin(), routes.end());
  for (PlannedRoute& route : kept) {
    std::erase_if(route.stops,
                  [&](const PlannedStop& stop) { return stop.kind == StopKind::customer && broken.contains(stop.id); });
  }
  return store_routes(instance, kept);
}

}  // namespace

bool is_large(const Instance& instance) { return std::ssize(instance.servable()) > most_population_customers; }

bool build_first_plan(const Context& context, const Options& options, const Budget& budget, Random& random,
                      SolutionSnapshot& plan) {
  Budget grace{.steps = {}, .deadline = budget.deadline};
  // Reading and preparing a problem may have used up the time, and must not use up the grace as well.
  if (grace.deadline) grace.deadline = after(std::max(*grace.deadline, now()), grace_seconds);
  // After Ctrl-C in an earlier stage, its plan is still completed.
  const auto give_up = [&] {
    return grace.overdue() || (options.start.empty() && options.cancelled && options.cancelled());
  };
  const Instance& instance = context.instance;
  AnnealingChain chain(instance, context.parts, random.bits());
  const bool has_many = std::ssize(instance.servable()) > least_region_customers;
  const bool starts_far = has_many && options.start.empty() && suits_far_first(instance);
  chain.restart(starts_far ? far_first_routes(instance) : store_routes(instance, options.start));
  chain.harden();
  if (!chain.solution().shortfalls().troubled().empty()) chain.construct(give_up);
  plan = chain.best();
  const Traits& traits = chain.solution().traits();
  const bool has_curve = has_many && !instance.has_matrix() && traits.local;
  if (has_curve && !traits.decomposable) {
    const bool whole = chain.construct(give_up, along_curve(instance));
    plan = chain.best();
    return whole;
  }
  const bool curve_is_whole = has_curve && Regions(context, plan, random.bits()).construct(give_up);
  if (has_curve && is_large(instance)) {
    if (curve_is_whole && !plan.objective.loss.empty()) squeeze_in(chain, give_up, plan);
    return curve_is_whole;
  }
  // In a random order, the first routes sprawl if they are long. Along the curve, time windows go unheeded.
  const bool whole = chain.construct(give_up);
  if (chain.best().objective < plan.objective) plan = chain.best();
  return whole || curve_is_whole;
}

SolutionSnapshot settle(const Instance& instance, std::span<const PlannedRoute> routes, const Options& options) {
  return make_valid(instance, store_whole_patterns(instance, routes), options.seed,
                    [&] { return options.budget.overdue(); });
}

}  // namespace rondo::search
