#include <fmt/core.h>
#include <gmock/gmock.h>
#include <hwy/targets.h>

#include <map>
#include <set>

#include "check/checker.hpp"
#include "generate/generators.hpp"
#include "search/annealing/chain.hpp"
#include "search/annealing/route_exchange.hpp"
#include "search/large/regions.hpp"
#include "search/route/schedule.hpp"
#include "search/search.hpp"
#include "search/stages/stages.hpp"
#include "support/problems.hpp"
#include "support/working_days.hpp"

namespace rondo::search {
namespace {

using ::testing::ElementsAre;
using testing::problem_from;
using testing::random_problem;

struct Fixture {
  explicit Fixture(const std::string& text, const std::vector<std::string>& settings = {})
      : Fixture(problem_from(text, settings)) {}
  explicit Fixture(Problem stated) : problem(std::move(stated)), instance(problem, assess_access(problem)) {}

  void walk(AnnealingChain& chain, int steps) const {
    chain.construct([] { return false; });
    chain.walk(steps, instance.scales().leg_cost);
  }

  /// The checker's faults, but for those about totals, which a snapshot does not state.
  std::vector<std::string> faults(const SolutionSnapshot& snapshot) const {
    Plan plan;
    plan.routes = schedule(instance, snapshot);
    std::vector<std::string> found;
    for (const check::Fault& fault : check::check(problem, plan).faults) {
      if (fault.rule != "cost" && fault.rule != "status") found.push_back(fault.rule);
    }
    return found;
  }

  Problem problem;
  Instance instance;
};

/// Calls `use` with routes from the middle of a search, some of which break rules, and a stop to insert in each.
/// Between them, the problems have every kind of travel and clock that the filter has code for.
template <class Use>
void for_each_insertion(Use use) {
  for (int seed = 0; seed < 240; ++seed) {
    const std::string text = random_problem(seed, 20, 3);
    const std::array paces{Feature::speed_factor, Feature::service_factor, Feature::finish_in_window};
    std::vector<std::string> settings;
    if (seed % 2 == 1) settings = testing::random_working_day(seed, text, paces);
    if (seed % 3 == 1) settings.emplace_back("rules.no_waiting=true");
    if (seed % 12 < 6) settings.emplace_back("customers.*.setup=0");
    if (seed % 12 == 1 || seed % 12 == 4) settings.emplace_back("vehicles.*.break=null");
    if (seed % 3 == 2)
      settings.insert(settings.end(), {"customers.*.windows=null", "customers.*.by_day=null", "vehicles.*.break=null"});
    if (seed % 12 > 5 && seed % 3 == 2)
      settings.insert(settings.end(), {"vehicles.*.shift=null", "vehicles.*.by_day=null",
                                       "vehicles.*.max_duration=null", "vehicles.*.cost.per_minute=0"});
    const Fixture fixture(seed % 5 < 2 ? testing::with_all_roads(text, settings) : problem_from(text, settings));
    AnnealingChain chain(fixture.instance, {}, seed);
    fixture.walk(chain, 50);
    for (const Route& route : chain.solution().routes()) {
      const int customer = chain.random().pick(fixture.instance.servable());
      if (route.empty() || !fixture.instance.client(customer).calendar->has(route.day())) continue;
      Stop fitted;
      use(fixture.instance, route, route.fit(fixture.instance.stop({.customer = customer}, route.day()), fitted));
    }
  }
}

TEST(Route, PricesAnInsertionAsItTurnsOut) {
  int tried = 0;
  for_each_insertion([&](const Instance& /*instance*/, const Route& route, const Stop& stop) {
    for (int position = 0; position <= route.size(); ++position, ++tried) {
      Route changed = route;
      changed.insert(stop, position);
      changed.refresh();
      const Score predicted = route.shift().score(route.totals_with(stop, position));
      ASSERT_NEAR(predicted.cost, changed.score().cost, 1e-7);
      for (int rule = 0; rule < Rules::count; ++rule)
        ASSERT_NEAR(predicted.excess[rule], changed.score().excess[rule], 1e-6);
    }
  });
  EXPECT_GT(tried, 1000);
}

constexpr float time_weight = 3;
constexpr float road_weight = 50;

/// Expects that the filter is not too high at any position, and returns at how many it is exact.
int check_estimates(const Instance& instance, const Route& route, const Stop& stop, const Probe& probe) {
  std::vector<Candidate> candidates;
  for (const Block& block : route.blocks())
    candidates.push_back({.block = &block, .time_weight = time_weight, .rates = route.rates()});
  std::vector<float> estimates(candidates.size() * Block::lanes);
  const float least = filter_insertions(instance.float_travel(), probe, candidates, estimates.data());
  EXPECT_EQ(least, std::ranges::min(estimates));
  EXPECT_EQ(least, least_estimate(estimates));
  EXPECT_EQ(estimates[find_estimate(estimates, least)], least);
  for (const float unused : std::span(estimates).subspan(route.size() + 1)) EXPECT_EQ(unused, infinity);
  const double driven = route.shift().per_day + route.shift().per_distance * route.totals().distance;
  int exact = 0;
  for (int position = 0; position <= route.size(); ++position) {
    const Score score = route.shift().score(route.totals_with(stop, position));
    const double late = score.excess[Rules::index<Timing>];
    // The filter counts a break that a route cannot avoid, but one that runs late may pay to get round it.
    if (route.shift().driver_break && late > 0) continue;
    const double price = score.cost - driven + time_weight * late + road_weight * score.excess[Rules::index<Roads>];
    EXPECT_LE(estimates[position], price + 0.01);
    exact += estimates[position] > price - 0.01 ? 1 : 0;
  }
  return exact;
}

TEST(InsertionFilter, IsMostlyExactAndTooHighOnlyForALateRouteWithABreakOnEveryInstructionSet) {
  std::map<std::int64_t, int> exact;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) exact[target] = 0;
  int tried = 0;
  std::set<std::tuple<Metric, Clock, bool>> scans;
  for_each_insertion([&](const Instance& instance, const Route& route, const Stop& stop) {
    const Probe probe = probe_for(instance, stop, route.shift().pace, road_weight);
    scans.emplace(instance.float_travel().metric, probe.clock, probe.pace == 1 && !instance.float_travel().lacks_roads);
    tried += route.size() + 1;
    for (auto& [target, count] : exact) {
      hwy::SetSupportedTargetsForTest(target);
      ASSERT_EQ(filter_target(), hwy::TargetName(target));
      SCOPED_TRACE(filter_target());
      count += check_estimates(instance, route, stop, probe);
    }
  });
  hwy::SetSupportedTargetsForTest(0);
  for (const auto& [target, count] : exact) EXPECT_GT(count, tried / 2) << hwy::TargetName(target);
  // There are two scans for each of three metrics and four clocks: one for a plain vehicle, and one for any.
  EXPECT_EQ(scans.size(), 3 * 4 * 2);
}

// Two pairs of customers, far apart, on two days that are alike.
const std::string two_villages = R"({
  "horizon": {"days": 2},
  "depots": [{"id": "base", "x": 0, "y": 0}],
  "vehicles": [{"id": "van", "count": 4}],
  "customers": [{"id": "0", "x": 10, "y": 0}, {"id": "1", "x": 11, "y": 0}, {"id": "2", "x": -20, "y": 0}, {"id": "3", "x": -21, "y": 0}]
})";

SolutionSnapshot snapshot_of(const Instance& instance, const std::vector<std::pair<Day, std::vector<int>>>& routes) {
  SolutionSnapshot snapshot;
  for (const auto& [day, customers] : routes) {
    snapshot.routes.emplace_back().day = day;
    for (const int customer : customers) snapshot.routes.back().visits.push_back({.customer = customer});
  }
  Solution solution(instance);
  solution.assign(snapshot.routes);
  solution.copy_to(snapshot, nullptr);
  return snapshot;
}

TEST(PartitionCrossover, TakesEachVillageFromTheBetterParent) {
  const Fixture fixture(two_villages);
  SolutionSnapshot host = snapshot_of(fixture.instance, {{0, {0, 1}}, {0, {2}}, {1, {3}}});
  const SolutionSnapshot donor = snapshot_of(fixture.instance, {{0, {0}}, {0, {1}}, {1, {2, 3}}});
  EXPECT_TRUE(PartitionCrossover(fixture.instance).recombine(host, donor));
  EXPECT_DOUBLE_EQ(host.objective.cost, 22 + 42);
  EXPECT_FALSE(PartitionCrossover(fixture.instance).recombine(host, donor));
}

TEST(PartitionCrossover, PassesOverAPartWithoutAFreeVehicle) {
  const Fixture fixture(two_villages, {"vehicles.van.count=1"});
  SolutionSnapshot host = snapshot_of(fixture.instance, {{0, {0, 1}}});
  EXPECT_FALSE(PartitionCrossover(fixture.instance).recombine(host, snapshot_of(fixture.instance, {{0, {2, 3}}})));
  EXPECT_TRUE(PartitionCrossover(fixture.instance).recombine(host, snapshot_of(fixture.instance, {{1, {2, 3}}})));
  EXPECT_EQ(host.objective.missing, 0);
}

TEST(RouteExchange, AChildHasOnlyAllowedPatternsAndVehicles) {
  for (int seed = 0; seed < 40; ++seed) {
    const Fixture fixture(random_problem(seed, 40, 4));
    AnnealingChain host(fixture.instance, {}, 1);
    AnnealingChain donor(fixture.instance, {}, 2);
    fixture.walk(host, 50);
    fixture.walk(donor, 50);
    const Offspring child = exchange_routes(fixture.instance, find_symmetries(fixture.instance), host.best(),
                                            donor.best(), seed % 2 == 0, host.random());
    host.restart(child.routes, child.removals);
    host.harden();
    SolutionSnapshot result;
    host.solution().copy_to(result, nullptr);
    EXPECT_THAT(fixture.faults(result), ::testing::IsEmpty()) << "seed " << seed;
    EXPECT_GT(2 * result.routes.size(), host.best().routes.size()) << "seed " << seed;
  }
}

/// Builds and improves a plan by regions.
SolutionSnapshot by_regions(const Instance& instance, int threads, std::int64_t steps) {
  const Context context{instance, {}, {}, threads, [](const Objective& /*best*/) { return false; }};
  AnnealingChain chain(instance, {}, 0);
  if (instance.has_matrix()) chain.construct([] { return false; });
  SolutionSnapshot best = chain.best();
  Regions regions(context, best, 0);
  if (!instance.has_matrix()) regions.construct([] { return false; });
  EXPECT_EQ(regions.cool({steps, std::nullopt}), steps);
  return best;
}

TEST(Regions, AFoldedPlanIsPricedLikeTheWholeOne) {
  const std::vector<std::string> long_routes{"vehicles.*.capacity=null", "vehicles.*.shift=[0, 900]",
                                             "vehicles.*.max_distance=null", "vehicles.*.max_duration=null"};
  for (int seed = 0; seed < 9; ++seed) {
    std::vector<std::string> settings = seed % 3 == 0 ? std::vector<std::string>{} : long_routes;
    if (seed % 3 == 2)
      settings.insert(settings.end(), {"customers.*.setup=0", "customers.*.windows=null", "customers.*.by_day=null",
                                       "vehicles.*.break=null"});
    const Fixture fixture(random_problem(seed, 500, 3), settings);
    const SolutionSnapshot snapshot = by_regions(fixture.instance, 1 + seed % 3, 1500);
    EXPECT_THAT(fixture.faults(snapshot), ::testing::IsEmpty()) << "seed " << seed;
    Solution whole(fixture.instance);
    whole.assign(snapshot.routes);
    SolutionSnapshot unfolded;
    whole.copy_to(unfolded, nullptr);
    EXPECT_NEAR(snapshot.objective.cost, unfolded.objective.cost, 1e-6) << "seed " << seed;
  }
}

TEST(Regions, ImproveTheFirstPlanAndRepeatExactly) {
  const Fixture fixture(random_problem(1, 500, 2));
  const Objective searched = by_regions(fixture.instance, 3, 4000).objective;
  EXPECT_LT(searched, by_regions(fixture.instance, 3, 0).objective);
  EXPECT_EQ(searched, by_regions(fixture.instance, 3, 4000).objective);
}

TEST(Ruin, MostlyTakesTheCustomersAtAnAddressOutTogether) {
  const Fixture fixture(two_villages, {"customers.1.x=10"});
  Solution solution(fixture.instance);
  solution.assign(snapshot_of(fixture.instance, {{0, {0, 2}}, {1, {3, 1}}}).routes);
  Random random(0);
  Ruin ruin(fixture.instance, solution, random);
  int together = 0;
  for (int attempt = 0; attempt < 100; ++attempt) {
    std::vector<RemovedVisit> removals;
    ruin.run(RuinKind::free_strings, 0, removals);
    together += static_cast<int>(std::ranges::count(removals, 1, &RemovedVisit::customer));
    solution.rollback();
  }
  EXPECT_GT(together, 70);
}

TEST(TypicalPeriod, KeepsRoomForRarerCustomersAndRepeatsValidly) {
  std::string text = R"({"horizon": {"days": 28}, "depots": [{"id": "base", "x": 0, "y": 0}],
    "vehicles": [{"id": "van", "count": 3, "capacity": 20, "shift": [0, 300], "days": ["mon", "tue", 3, 10]}], "customers": [
    {"id": "monthly", "x": 1, "y": 3, "service": 8, "demand": 4})";
  for (int index = 1; index <= 30; ++index) {
    text += fmt::format(R"(, {{"id": "{0}", "x": {0}, "y": 1, "demand": 1, "visits": {{"every": 7}}}})", index);
  }
  const Fixture fixture(text + "]}");
  const Problem week = typical_period(fixture.instance).value().problem;
  EXPECT_EQ(week.customers().size(), 30);
  EXPECT_EQ(week.customers()[0].terms.usual().demand, Load{2});
  EXPECT_EQ(week.customers()[0].terms.usual().service, Minutes((8 + 2) / 4.0));
  EXPECT_EQ(week.fleet()[0].days & week.horizon().all(), DaySet(0b11));
  EXPECT_EQ(testing::plan_for(fixture.problem).status, Status::feasible);
  const Fixture fortnightly(text + "]}", {"customers.*.visits.every=14"});
  EXPECT_EQ(typical_period(fortnightly.instance).value().problem.horizon().days, 14);
  EXPECT_FALSE(typical_period(Fixture(text + "]}", {"customers.*.visits.every=28"}).instance));
}

TEST(TypicalPeriod, SeveralAttemptsShareTheStepsAndRepeatExactly) {
  const Fixture fixture(testing::weekly_problem(30, 6));
  Options options;
  options.budget.steps = 30'001;
  options.threads = 2;
  const std::vector<Result> attempts = plan_period(fixture.instance, typical_period(fixture.instance).value(), options);
  ASSERT_GT(attempts.size(), 2);
  std::set<std::vector<std::string>> weeks;
  for (const Result& attempt : attempts) {
    EXPECT_EQ(attempt.steps, 12'000 / std::ssize(attempts));
    std::vector<std::string> calls;
    calls.reserve(attempt.routes.size());
    for (const PlannedRoute& route : attempt.routes)
      calls.push_back(fmt::format("{} on {}", route.stops.front().id, route.day));
    weeks.insert(std::move(calls));
  }
  EXPECT_EQ(weeks.size(), attempts.size());

  std::vector<Objective> shown;
  options.progress = [&](Cost cost, int missing, int /*lost*/) { shown.push_back({missing, cost.value()}); };
  const Result result = run(fixture.problem, assess_access(fixture.problem), options);
  EXPECT_EQ(result.steps, 30'001);
  EXPECT_EQ(result.missing, 0);
  EXPECT_TRUE(std::ranges::is_sorted(shown, std::greater{}));
  EXPECT_LE(result.cost.value(), shown.back().cost + 1e-6);
  EXPECT_EQ(result.cost, run(fixture.problem, assess_access(fixture.problem), options).cost);
}

TEST(Population, AShortRoundEndsItsViolationsInTime) {
  const Problem problem = problem_from(generate::periodic({.customers = 200, .vehicles = 30}).dump());
  const double good = testing::plan_for(problem, 30'000).cost.value();
  // A round that never keeps every rule returns its first plan, which is twice as dear.
  for (int seed = 0; seed < 5; ++seed) EXPECT_LT(testing::plan_for(problem, 6000, 1, seed).cost.value(), 1.1 * good);
}

TEST(Symmetry, DaysAreInterchangeableUntilSomethingTellsThemApart) {
  const auto symmetries = [](const std::string& setting) {
    return find_symmetries(Fixture(two_villages, {"horizon.days=4", setting}).instance);
  };
  EXPECT_EQ(symmetries("name=free").size(), 24);
  EXPECT_EQ(symmetries("customers.0.visits.every=2").size(), 8);
  EXPECT_EQ(symmetries("customers.0.by_day.1.service=5").size(), 6);
  EXPECT_THAT(symmetries("customers.0.visits.patterns=[[1], [1, 2], [1, 2, 3]]"), ElementsAre(DayMap{0, 1, 2, 3}));
}

TEST(Roulette, FavoursWhatGainsAndNeverDrawsWhatIsOff) {
  Roulette roulette(std::array{1.0, 0.0, 1.0});
  roulette.record(0, 1, 100);
  roulette.record(2, 9, 100);
  roulette.adapt();
  Random random(0);
  std::array<int, 3> drawn{};
  for (int draw = 0; draw < 1000; ++draw) ++drawn[roulette.draw(random)];
  EXPECT_GT(drawn[0], 50);
  EXPECT_EQ(drawn[1], 0);
  EXPECT_GT(drawn[2], 800);
}

}  // namespace
}  // namespace rondo::search
