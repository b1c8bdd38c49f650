#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "base/random.hpp"
#include "check/checker.hpp"
#include "check/measures/consistency.hpp"
#include "generate/generators.hpp"
#include "io/problem_file.hpp"
#include "io/schema/plan_json.hpp"
#include "support/problems.hpp"
#include "support/whole_plans.hpp"

namespace rondo::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;
using Settings = std::vector<std::string>;

void expect_optimum(const Problem& problem, std::int64_t iterations, const std::string& label) {
  const Optimum optimum = best_whole_plan(problem);
  const check::Verdict verdict = check::check(problem, plan_for(problem, iterations));
  EXPECT_EQ(verdict.missing.size(), optimum.missing) << label;
  EXPECT_NEAR(verdict.cost.value(), optimum.cost, 1e-5) << label;
}

class TinyRuledProblems : public ::testing::TestWithParam<int> {};

TEST_P(TinyRuledProblems, SearchFindsTheOptimum) {
  for (int seed = 30 * GetParam(); seed < 30 * (GetParam() + 1); ++seed) {
    const std::string text = random_problem(1000 + seed, 2 + seed % 3, 3);
    Settings settings = random_rules(seed, text);
    settings.insert(settings.end(), {"vehicles.*.break=null", "vehicles.*.cost.per_minute=0"});
    expect_optimum(problem_from(text, settings), 10'000,
                   fmt::format("seed {}: {} with {}", seed, text, fmt::join(settings, " ")));
  }
}

/// Five customers with windows of about this width.
std::string solomon_file(int seed, int width) {
  Random random(seed);
  std::string text = "MADE\nVEHICLE\nNUMBER CAPACITY\n25 200\nCUSTOMER\n0 35 35 0 0 400 0\n";
  for (int customer = 1; customer <= 5; ++customer) {
    const int opens = random.between(50, 150);
    const int x = random.between(10, 60);
    const int y = random.between(10, 60);
    text += fmt::format("{} {} {} 10 {} {} 10\n", customer, x, y, opens, opens + width + random.below(20));
  }
  return text;
}

TEST_P(TinyRuledProblems, CashTransportWithFiveCustomersIsOptimal) {
  for (const int width : {30, 90}) {
    const Problem source = problem_from(solomon_file(GetParam(), width));
    expect_optimum(problem_from(generate::time_spread(source, {.customers = {}, .seed = 1}).dump()), 10'000,
                   fmt::format("width {}", width));
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, TinyRuledProblems, ::testing::Range(0, 6));

TEST(Rules, HoldInAnyCombinationWithEveryOtherFeature) {
  double served = 0;
  for (int seed = 0; seed < 50; ++seed) {
    const std::string text = random_problem(seed, 30, seed % 10 == 0 ? 30 : 5);
    Settings settings = random_rules(seed, text);
    if (seed % 4 == 0) settings.emplace_back("balance.vehicles=1");
    if (seed % 5 == 1) settings.emplace_back("rules.fewest_vehicles=true");
    const io::ProblemFile file = io::parse_problem(text, "", {.settings = settings}, io::KeepJson::yes);
    const Plan stored = io::parse_plan(io::format_plan(plan_for(file.problem, 600, 1 + seed % 2), file.problem));
    EXPECT_TRUE(check::check(file.problem, stored).valid()) << "seed " << seed;
    served += share_served(file.problem, stored) / 50;
    const Problem again = problem_from(io::format_workbook(file.json));
    const auto rules = [](const Problem& problem) {
      const Customer& first = problem.customers().front();
      return std::tuple(problem.rules().no_crossings, problem.rules().no_waiting, first.same_driver, first.time_spread,
                        first.time_band, problem.fleet()[0].rates.per_horizon);
    };
    EXPECT_EQ(rules(again), rules(file.problem)) << "seed " << seed;
  }
  EXPECT_GT(served, 0.8);
}

TEST(Rules, SameDriverHoldsInAPlanThatIsSearchedByRegions) {
  const Problem problem = problem_from(generate::periodic({.customers = 1600, .days = 2, .vehicles = 200}).dump(),
                                       {"rules.same_driver=true", "vehicles.vehicle.cost.per_horizon=50"});
  const Plan plan = plan_for(problem, 1500, 2);
  EXPECT_EQ(plan.status, Status::feasible);
  EXPECT_EQ(check::Consistency(problem, plan.routes).customers_with_several_drivers(), 0);
}

// A square, with the depot below it.
const std::string square = R"({
  "horizon": {"days": 2},
  "depots": [{"id": "base", "x": 0, "y": -4}],
  "vehicles": [{"id": "van", "count": 2, "shift": [0, 100]}],
  "customers": [{"id": "a", "x": 0, "y": 0, "visits": {"count": 2}}, {"id": "b", "x": 3, "y": 4}, {"id": "c", "x": 3, "y": 0}, {"id": "d", "x": 0, "y": 4}]
})";

TEST(Rules, TheCheckerCatchesEachViolation) {
  // The diagonals cross. Customer a is served at 4 by one van, and at 14, after a wait, by the other.
  const Plan plan = io::parse_plan(R"({"cost": 34, "routes": [
    {"day": 1, "vehicle": "van-1", "departure": 0, "stops": [{"id": "a", "start": 4}, {"id": "b", "start": 9}, {"id": "c", "start": 13}, {"id": "d", "start": 18}]},
    {"day": 2, "vehicle": "van-2", "departure": 0, "stops": [{"id": "a", "start": 14}]}]})");
  const std::vector<std::pair<Settings, std::string>> cases{
      {{"rules.time_spread=10", "rules.time_band=10"}, ""},
      {{"rules.same_driver=true"}, "same_driver"},
      {{"rules.same_driver=true", "customers.a.same_driver=false"}, ""},
      {{"rules.no_crossings=true"}, "no_crossings"},
      {{"rules.no_waiting=true"}, "no_waiting"},
      {{"customers.a.time_spread=10.01"}, "time_spread"},
      {{"rules.time_band=9.99"}, "time_band"},
      {{"vehicles.van.cost.per_horizon=1"}, "cost"}};
  for (const auto& [settings, expected] : cases) {
    std::string broken;
    for (const check::Fault& fault : check::check(problem_from(square, settings), plan).faults) broken += fault.rule;
    EXPECT_EQ(broken, expected) << settings.front();
  }
  EXPECT_EQ(check::check(problem_from(square, {"vehicles.van.cost.per_horizon=100"}), plan).cost, Cost(234));
  EXPECT_EQ(check::Consistency(problem_from(square), plan.routes).crossings(), 1);
  EXPECT_EQ(check::Consistency(problem_from(square, {"customers.c.x=1.5", "customers.c.y=2"}), plan.routes).crossings(),
            0);
}

TEST(Rules, ACustomerWhoseRuleCannotBeKeptIsLeftOutWithTheNumbers) {
  const std::vector<std::tuple<Settings, std::string, std::string>> cases{
      {{"rules.time_spread=30", "customers.a.windows=[[0, 25]]"},
       "spread_too_wide",
       "2 visits must start 30 minutes apart, but service can start only between 4 and 25, where its windows leave at "
       "most 21"},
      {{"rules.time_band=5", R"(customers.a.by_day={"1": {"windows": [[0, 20]]}, "2": {"windows": [[50, 60]]}})"},
       "band_too_narrow",
       "within 5 minutes of each other, but its hours and the shifts on those days need at least 30"},
      {{"rules.time_band=5", "rules.time_spread=6"}, "band_too_narrow", "its time_spread needs at least 6"},
      {{"rules.same_driver=true", R"(vehicles=[{"id": "one", "days": [1]}, {"id": "two", "days": [2]}])"},
       "no_single_driver",
       "no one vehicle"}};
  for (const auto& [settings, reason, detail] : cases) {
    const Plan plan = plan_for(problem_from(square, settings), 100);
    ASSERT_THAT(plan.unserved, ElementsAre(Field(&Unserved::reason, reason))) << settings.front();
    EXPECT_THAT(plan.unserved[0].detail, HasSubstr(detail));
  }
  EXPECT_EQ(plan_for(problem_from(square, {"rules.time_spread=21", "customers.a.windows=[[0, 25]]"})).status,
            Status::feasible);
}

TEST(Rules, ASpreadFitsRoundABreak) {
  const Plan plan = plan_for(
      problem_from(R"({"horizon": {"days": 3}, "rules": {"time_spread": 40}, "depots": [{"id": "d", "x": 0, "y": 0}],
    "vehicles": [{"id": "van", "break": {"duration": 30, "window": [540, 540]}}],
    "customers": [{"id": "a", "x": 30, "y": 0, "visits": {"count": 3}, "windows": [[440, 680]]}]})"));
  EXPECT_EQ(plan.status, Status::feasible);
  EXPECT_NEAR(plan.cost.value(), 180, 1e-9);
}

TEST(Rules, NoCrossingsNeedsCoordinates) {
  const std::string matrix = R"({"horizon": {"days": 1}, "travel": {"ids": ["d", "a"], "distances": [[0, 1], [1, 0]]},
    "depots": [{"id": "d"}], "vehicles": [{"id": "van"}], "customers": [{"id": "a"}]})";
  EXPECT_THAT(refusal(matrix, {"rules.no_crossings=true"}), HasSubstr("customers[0]: has no coordinates"));
  EXPECT_THAT(refusal(matrix, {"rules.time_spread=-1"}), HasSubstr("rules.time_spread"));
}

TEST(Fleet, IsSmallestFirstIfAskedAndOtherwiseCheapest) {
  // Two small vans are cheaper than the truck, which can do it all.
  const Settings mixed{
      "horizon.days=1", "customers.*.visits=null", "customers.*.demand=1",
      R"(vehicles=[{"id": "van", "count": 3, "capacity": 2}, {"id": "truck", "capacity": 4, "cost": {"per_distance": 5}}])"};
  const auto fleet = [&](const std::string& setting) {
    Settings settings = mixed;
    settings.push_back(setting);
    std::set<std::string> vehicles;
    for (const PlannedRoute& route : plan_for(problem_from(square, settings)).routes) vehicles.insert(route.vehicle);
    return vehicles;
  };
  EXPECT_THAT(fleet("name=plain"), ElementsAre("van-1", "van-2"));
  EXPECT_THAT(fleet("rules.fewest_vehicles=true"), ElementsAre("truck"));
  EXPECT_THAT(fleet("vehicles.*.cost.per_horizon=1000"), ElementsAre("truck"));
  EXPECT_THAT(fleet("vehicles.*.cost.per_horizon=1"), ElementsAre("van-1", "van-2"));
}

TEST(Generate, PeriodicPatternsFollowTheRecipe) {
  using generate::Patterns;
  const auto pattern_counts = [](Patterns patterns) {
    std::vector<std::size_t> counts;
    const auto problem = generate::periodic({.customers = 4, .days = 6, .patterns = patterns, .vehicles = {}});
    for (const auto& customer : problem["customers"]) {
      counts.push_back(customer["visits"]["patterns"].size());
    }
    return counts;
  };
  EXPECT_THAT(pattern_counts(Patterns::standard), ElementsAre(1, 2, 3, 6));
  EXPECT_THAT(pattern_counts(Patterns::more_visits), ElementsAre(1, 3, 6, 12));
  EXPECT_THAT(pattern_counts(Patterns::irregular), ElementsAre(1, 20, 15, 6));
  EXPECT_EQ(generate::periodic({}), generate::periodic({}));
  EXPECT_NE(generate::periodic({})["customers"], generate::periodic({.vehicles = {}, .seed = 1})["customers"]);
  EXPECT_EQ(plan_for(problem_from(generate::periodic({}).dump())).status, Status::feasible);
}

TEST(Generate, TimeSpreadIsHalfOfWhatTheNarrowestWindowAllows) {
  const Problem source =
      problem_from(solomon_file(0, 60), {"customers.2.windows=[[100, 145]]", "customers.5.windows=[[100, 101]]"});
  const Problem problem = problem_from(generate::time_spread(source, {.customers = 3}).dump());
  EXPECT_EQ(problem.customers().back().time_spread, Minutes(11));
  EXPECT_TRUE(problem.rules().no_waiting);
  EXPECT_THAT(problem.vehicles(), ElementsAre(Field(&Vehicle::name, "large-1"), Field(&Vehicle::name, "large-2"),
                                              Field(&Vehicle::name, "small-1")));
}

}  // namespace
}  // namespace rondo::testing
