#include "planner/solve.hpp"

#include <gmock/gmock.h>

#include <atomic>

#include "check/checker.hpp"
#include "io/schema/plan_json.hpp"
#include "support/brute_force.hpp"
#include "support/problems.hpp"
#include "support/units.hpp"

namespace rondo::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;

class TinyProblems : public ::testing::TestWithParam<int> {};

TEST_P(TinyProblems, SearchFindsTheOptimum) {
  for (int seed = 25 * GetParam(); seed < 25 * (GetParam() + 1); ++seed) {
    const std::string text = random_problem(seed, 2 + seed % 4, 4);
    const Problem problem = problem_from(text);
    const Optimum optimum = brute_force(problem);
    const check::Verdict verdict = check::check(problem, plan_for(problem, 10'000));
    EXPECT_EQ(verdict.missing.size(), optimum.missing) << "seed " << seed << ": " << text;
    EXPECT_NEAR(verdict.cost.value(), optimum.cost, 1e-5) << "seed " << seed << ": " << text;
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, TinyProblems, ::testing::Range(0, 12));

TEST(Solve, OtherUnitsScaleTheCostAndNothingElse) {
  for (int seed = 0; seed < 60; ++seed) {
    const std::string text = random_problem(seed, 4, 3);
    std::vector<std::string> settings = seed % 2 == 0 ? random_rules(seed, text) : std::vector<std::string>();
    settings.insert(settings.end(), {"vehicles.*.break=null", "rules.time_spread=false", "rules.time_band=false"});
    const Problem problem = problem_from(text, settings);
    const UnitFactors factors = unit_changes[seed / 2 % unit_changes.size()];
    const Plan plan = plan_for(problem);
    const Plan scaled = plan_for(in_units(problem, factors));
    EXPECT_EQ(scaled.status, plan.status) << seed;
    EXPECT_EQ(scaled.unserved.size(), plan.unserved.size()) << seed;
    EXPECT_NEAR(scaled.cost.value() / factors.price, plan.cost.value(), 1e-6 * plan.cost.value()) << seed;
  }
}

TEST(Solve, LargerPlansStayValidThroughTheirFile) {
  double served = 0;
  for (int seed = 0; seed < 30; ++seed) {
    const Problem problem = problem_from(random_problem(seed, 60, seed % 5 == 0 ? 70 : 7));
    const Plan stored = io::parse_plan(io::format_plan(plan_for(problem, 1000, 1 + seed % 3), problem));
    const check::Verdict verdict = check::check(problem, stored);
    EXPECT_TRUE(verdict.valid()) << "seed " << seed << ": " << verdict.faults.front().detail;
    served += share_served(problem, stored) / 30;
  }
  EXPECT_GT(served, 0.85);
}

TEST(Solve, TheSameSeedIterationsAndThreadsGiveTheSamePlan) {
  const Problem problem = problem_from(random_problem(3, 40, 5));
  const auto text = [&](int threads, int seed) {
    return io::format_plan(plan_for(problem, 20'000, threads, seed), problem);
  };
  EXPECT_EQ(text(1, 7), text(1, 7));
  EXPECT_EQ(text(3, 7), text(3, 7));
  EXPECT_NE(io::format_plan(plan_for(problem, 100, 1, 7), problem),
            io::format_plan(plan_for(problem, 100, 1, 8), problem));
}

TEST(Solve, TakesExactlyTheIterationsAskedFor) {
  const Problem problem = problem_from(random_problem(3, 20, 5));
  for (const int iterations : {0, 1, 777, 30'001}) {
    SolveOptions options;
    options.iterations = iterations;
    options.threads = 2;
    EXPECT_EQ(solve(problem, options).iterations, iterations);
  }
}

TEST(Solve, CancellingReturnsTheBestPlanSoFar) {
  const Problem problem = problem_from(random_problem(3, 40, 5));
  std::atomic<int> reports = 0;
  SolveOptions options;
  options.time = Seconds(3600);
  options.progress = [&](const Progress& /*progress*/) { ++reports; };
  options.cancelled = [&] { return reports >= 2; };
  const Plan plan = solve(problem, options).plan;
  EXPECT_FALSE(plan.routes.empty());
}

const std::string errand = R"({
  "horizon": {"days": 7},
  "depots": [{"id": "base", "x": 0, "y": 0}],
  "vehicles": [{"id": "van", "capacity": 10, "shift": [0, 100], "days": ["mon", "tue"]}],
  "customers": [{"id": "near", "x": 1, "y": 0, "demand": 1}, {"id": "far", "x": 30, "y": 0}]
})";

TEST(Solve, LeavesOutOnlyWhoCannotBeServedAndSaysWhy) {
  const std::vector<std::array<std::string, 3>> cases{
      {R"(customers.far.visits={"count": 3, "min_gap": 3})", "no_allowed_pattern", "7 days"},
      {"customers.far.visits.every=2", "no_allowed_pattern", "repeating"},
      {R"(customers.far.skills=["crane"])", "no_suitable_vehicle", "skills"},
      {R"(customers.far.visits.days=["sat"])", "closed_on_working_days", "closed"},
      {"customers.far.windows=[]", "closed_on_working_days", "closed"},
      {"customers.far.visits.count=3", "too_few_days", "2 day"},
      {"customers.far.demand=11", "over_capacity", "11, but van holds 10"},
      {"customers.far.daily_demand=2", "over_capacity", "12, but van holds 10"},
      {"vehicles.van.max_distance=59", "over_max_distance", "is 60, but van may drive 59"},
      {"vehicles.van.max_duration=59", "over_max_duration", "60 minutes"},
      {"customers.far.windows=[[0, 29]]", "window_out_of_reach", "closes at 29, but van cannot be there before 30"},
      {"customers.far.windows=[[80, 90]]", "past_end_of_shift", "back at 110"},
      {R"(travel={"ids": ["base", "near", "far"], "distances": [[0, 1, null], [1, 0, null], [1, 1, 0]]})", "no_road",
       "road"},
  };
  for (const auto& [setting, reason, detail] : cases) {
    const Plan plan = plan_for(problem_from(errand, {setting}));
    EXPECT_EQ(plan.status, Status::partial) << setting;
    EXPECT_DOUBLE_EQ(plan.cost.value(), 2) << setting;
    ASSERT_THAT(plan.unserved, ElementsAre(Field(&Unserved::id, "far"))) << setting;
    EXPECT_EQ(plan.unserved[0].reason, reason);
    EXPECT_THAT(plan.unserved[0].detail, HasSubstr(detail));
  }
}

TEST(Solve, TellsNoRoomFromNotWorthIt) {
  const Plan full = plan_for(problem_from(errand, {"customers.*.demand=6", "vehicles.van.days=[1]"}));
  EXPECT_THAT(full.unserved, ElementsAre(Field(&Unserved::reason, "no_room")));
  const Plan thrifty = plan_for(problem_from(errand, {"customers.far.penalty=57"}));
  EXPECT_THAT(thrifty.unserved, ElementsAre(Field(&Unserved::reason, "not_worth_it")));
  EXPECT_EQ(thrifty.status, Status::feasible);
  EXPECT_DOUBLE_EQ(thrifty.cost.value(), 59);
}

TEST(Solve, ReachesACustomerThatOnlyAnotherLeadsTo) {
  const Plan plan = plan_for(problem_from(
      errand, {R"(travel={"ids": ["base", "near", "far"], "distances": [[0, 1, null], [1, 0, 2], [4, null, 0]]})"}));
  EXPECT_EQ(plan.status, Status::feasible);
  EXPECT_DOUBLE_EQ(plan.cost.value(), 7);
}

TEST(Solve, OpenRoutesThatArePaidByTimeHoldSeveralStops) {
  const Plan plan = plan_for(problem_from(
      errand,
      {R"(vehicles=[{"id": "van", "start": null, "days": [1], "cost": {"per_minute": 1, "per_distance": 0}}])"}));
  EXPECT_EQ(plan.status, Status::feasible);
  EXPECT_DOUBLE_EQ(plan.cost.value(), 29);
}

TEST(Solve, DecimalLoadsThatExactlyFillAVehicleFit) {
  for (const std::string big : {"0", "300000000000"}) {
    const Plan plan =
        plan_for(problem_from(errand, {"vehicles.van.days=[1]", "vehicles.van.capacity=" + big + ".3",
                                       "customers.near.demand=" + big + ".1", "customers.far.demand=0.2"}));
    EXPECT_EQ(plan.status, Status::feasible) << big;
  }
}

TEST(Solve, LargeNumbersDoNotOverflow) {
  const Plan plan = plan_for(
      problem_from(errand, {"customers.far.x=3e9", "customers.far.windows=[[3e9, 3e9]]", "vehicles.van.shift=[0, 6e9]",
                            R"(vehicles.van.cost={"per_distance": 1e6, "per_day": 1e12})"}));
  EXPECT_EQ(plan.status, Status::feasible);
  EXPECT_DOUBLE_EQ(plan.cost.value(), 6e15 + 1e12);
}

TEST(Solve, NobodyToServeOrNobodyToDriveIsAResult) {
  EXPECT_EQ(plan_for(problem_from(errand, {"customers=[]"})).status, Status::feasible);
  EXPECT_EQ(plan_for(problem_from(errand, {"vehicles.van.count=0"})).unserved.size(), 2);
}

TEST(Solve, MetaAndNamesReachThePlan) {
  const Problem problem = problem_from(errand, {R"(meta={"run": 1})", "vehicles.van.meta=[2]", "depots.base.meta=3",
                                                "customers.near.meta=four", "customers.near.name=<Near>"});
  const std::string text = io::format_plan(plan_for(problem), problem);
  for (const char* part : {R"("meta": {"run": 1})", R"("meta": [2])", R"("meta": 3)", R"("meta": "four")", "<Near>"}) {
    EXPECT_THAT(text, HasSubstr(part));
  }
}

}  // namespace
}  // namespace rondo::testing
