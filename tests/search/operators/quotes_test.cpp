#include <gmock/gmock.h>

#include <map>

#include "search/annealing/chain.hpp"
#include "support/problems.hpp"
#include "support/working_days.hpp"

namespace rondo::search {
namespace {

using testing::problem_from;

/// Every route rule and every rule between routes appears in some of these.
Problem mixed_problem(int seed) {
  const std::string text =
      testing::random_problem(seed, 16, 4, {.reloads = seed % 4 == 1, .zones = seed % 4 == 2, .partly = seed % 8 == 2});
  std::vector<std::string> settings = seed % 3 == 0 ? std::vector<std::string>() : testing::random_rules(seed, text);
  if (seed % 11 < 2) std::ranges::move(testing::random_calendar(seed, text), std::back_inserter(settings));
  if (seed % 5 == 0) settings.insert(settings.end(), {"balance.vehicles=1", "balance.days=2"});
  if (seed >= 160) std::ranges::move(testing::random_working_day(seed, text), std::back_inserter(settings));
  return problem_from(text, settings);
}

ReferencePlan random_reference(const Problem& problem, Random& random) {
  const std::size_t customers = problem.customers().size();
  ReferencePlan reference{{}, std::vector<DaySet>(customers), std::vector<int>(customers, -1), 0, 3, 5};
  while (reference.visits.size() < customers)
    reference.visits.push_back({{random.below(problem.horizon().days), random.below(std::ssize(problem.vehicles()))}});
  return reference;
}

/// The choice of days adds this price to its quotes, since none of them knows whether its visit is the first.
double delay_price(const Instance& instance, const Solution& solution, int customer) {
  for (const Day day : instance.client(customer).calendar->days()) {
    if (solution.route_of(customer, day) != no_route) return instance.client(customer).delay_price(day);
  }
  return 0;
}

/// A quote only estimates what a night does to the rules between routes. It leaves out the weekly hours that waiting
/// for a spread or a band takes. And of several gaps that suit a break as well, it may take another than the refresh
/// does.
bool is_estimate(const Instance& instance, const Solution& solution, const Placement& placement) {
  const Route& route = solution.route(placement.route);
  const bool moves_night =
      placement.night_before || placement.night_after || (route.stays_out() && placement.position == route.size());
  const bool has_weekly_hours = uses(instance.problem(), Feature::max_weekly_duration);
  return (moves_night && !solution.constraints().empty()) ||
         (instance.has_spacing() && (has_weekly_hours || route.shift().driver_break));
}

/// Takes a visit out, puts it where it is quoted least, and gives the quote and the real change.
std::optional<std::pair<double, double>> move_a_visit(const Instance& instance, Solution& solution,
                                                      const Weights& weights, Random& random) {
  const int customer = random.pick(instance.servable());
  const Day day = random.pick(instance.client(customer).calendar->days());
  if (const RouteId id = solution.route_of(customer, day); id != no_route)
    solution.erase(id, solution.route(id).position_of(customer), 1);
  solution.refresh();
  solution.commit();
  const Placement placement = Inserter(instance, solution, weights, random).cheapest(customer, day, 1, infinity);
  if (placement.route == no_route || is_estimate(instance, solution, placement)) return std::nullopt;
  const double delay = delay_price(instance, solution, customer);
  const bool was_empty = solution.route(placement.route).empty();
  take(instance, placement, solution);
  solution.refresh();
  // A visit that takes a vehicle into use is quoted its share of the charge, since its customer's others may follow.
  const double charge = instance.problem()
                            .entry_of(instance.groups()[solution.route(placement.route).group()].first_vehicle)
                            .rates.per_horizon.value();
  const double real = solution.change(weights) - (delay_price(instance, solution, customer) - delay);
  const double shared = real - charge * (1 - 1.0 / instance.client(customer).calendar->least_visits());
  return std::pair(placement.price, was_empty && std::abs(placement.price - shared) < 1e-6 ? shared : real);
}

TEST(Quotes, EqualTheRealChangeUnderEveryRuleButForThreeKnownEstimates) {
  using enum Feature;
  std::map<Feature, int> tried;
  for (const Feature rule : {same_driver, no_crossings, no_waiting, time_spread, time_band, driver_break, balance})
    tried[rule] = 0;
  for (const Feature rule : testing::working_day_rules) tried[rule] = 0;
  for (int seed = 0; seed < 320; ++seed) {
    const Problem problem = mixed_problem(seed);
    const std::vector<Access> access = assess_access(problem);
    if (std::ranges::none_of(access, &Access::possible)) continue;
    Random random(seed);
    const ReferencePlan reference = random_reference(problem, random);
    const Workload shares{std::vector<double>(problem.vehicles().size(), 40),
                          std::vector<double>(problem.horizon().days, 60)};
    const Instance instance(problem, access, problem.balance().wanted() ? std::optional(shares) : std::nullopt, {},
                            seed % 7 == 0 ? &reference : nullptr);
    AnnealingChain chain(instance, {}, seed);
    chain.construct([] { return false; });
    chain.walk(20, instance.scales().leg_cost);
    SolutionSnapshot snapshot;
    chain.solution().copy_to(snapshot, &chain.weights());
    Solution solution(instance);
    solution.assign(snapshot.routes);
    for (int move = 0; move < 20; ++move) {
      const auto prices = move_a_visit(instance, solution, chain.weights(), random);
      solution.rollback();
      if (!prices) continue;
      for (auto& [rule, count] : tried) count += uses(problem, rule) ? 1 : 0;
      EXPECT_NEAR(prices->first, prices->second, 1e-6 * (1 + std::abs(prices->second)))
          << "seed " << seed << ", move " << move;
    }
  }
  for (const auto& [rule, count] : tried) EXPECT_GT(count, 300) << name_of(rule);
}

}  // namespace
}  // namespace rondo::search
