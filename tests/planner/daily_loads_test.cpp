// Daily loads that differ by day, and daily loads after a freeze.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "check/checker.hpp"
#include "io/schema/plan_json.hpp"
#include "reach/reach.hpp"
#include "rounds/replan.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

const std::string uneven_days = R"({"horizon": {"days": 2}, "depots": [{"id": "d", "x": 0, "y": 0}],
  "vehicles": [{"id": "van", "capacity": 10}],
  "customers": [{"id": "a", "x": 5, "y": 0, "daily_demand": 2, "by_day": {"2": {"daily_demand": 9}},
                 "visits": {"count": [1, 2]}}]})";

TEST(DailyLoads, AVisitCarriesTheSumOfItsDays) {
  EXPECT_EQ(plan_for(problem_from(uneven_days)).cost, Cost(20));
  for (const char* day : {"customers.a.visits.days=[1]", "customers.a.visits.days=[2]"}) {
    const Plan once = plan_for(problem_from(uneven_days, {"vehicles.van.capacity=11", day}));
    EXPECT_EQ(once.cost, Cost(10));
    EXPECT_FALSE(check::check(problem_from(uneven_days), once).valid());
  }
}

TEST(DailyLoads, TheSumRunsRoundTheCycle) {
  const auto load = [](const char* key, Day day, int span) {
    const std::string days = fmt::format(R"(customers=[{{"id": "a", "x": 5, "y": 0, "{0}": 1,
      "by_day": {{"1": {{"{0}": 10}}, "4": {{"{0}": 100}}}}}}])",
                                         key);
    const Problem problem = problem_from(uneven_days, {"horizon.days=4", days});
    return problem.customers()[0].load(day, span, 0, problem.horizon());
  };
  EXPECT_EQ(load("daily_demand", 0, 2), 11);
  EXPECT_EQ(load("daily_demand", 2, 3), 111);
  EXPECT_EQ(load("daily_buildup", 0, 2), 110);
  EXPECT_EQ(load("daily_buildup", 2, 3), 12);
}

TEST(DailyLoads, OnlyWeekdaysHoldBeforeTheHorizon) {
  const std::string bin = R"(customers=[{"id": "a", "x": 5, "y": 0, "daily_buildup": 1, "last_visit": -7,
    "by_day": {"sun": {"daily_buildup": 10}, "1": {"daily_buildup": 100}}, "visits": {"days": [1]}}])";
  // The visit collects six usual days, a Sunday and day 1.
  EXPECT_EQ(plan_for(problem_from(uneven_days, {bin, "vehicles.van.capacity=116"})).unserved.size(), 0);
  EXPECT_EQ(plan_for(problem_from(uneven_days, {bin, "vehicles.van.capacity=115"})).unserved.size(), 1);
}

TEST(DailyLoads, ACustomerWhoseDaysFitNoVehicleIsImpossible) {
  const Access access = assess_access(problem_from(uneven_days, {"customers.a.visits.count=1"})).front();
  EXPECT_EQ(access.hindrance.obstacle, Obstacle::too_heavy);
  EXPECT_EQ(access.hindrance.needed, 11);
}

TEST(DailyLoads, AllDaysHaveOneKindOfLoad) {
  EXPECT_THAT(refusal(uneven_days, {"customers.a.by_day.1.daily_buildup=1"}),
              ::testing::HasSubstr(R"("daily_buildup" cannot override "daily_demand")"));
}

TEST(DailyLoads, ARhythmThatStartsAfterAFreezeStillCountsRoundTheCycle) {
  const auto visits = [](const char* capacity) {
    const Problem problem = problem_from(
        uneven_days, {"horizon.days=6", capacity,
                      R"(customers=[{"id": "a", "x": 5, "y": 0, "daily_demand": 1, "visits": {"every": 2}}])"});
    SolveOptions options;
    options.iterations = 200;
    const Plan idle = io::parse_plan(R"({"cost": 0, "routes": []})");
    return replan(problem, idle, {.frozen_days = 2}, options).plan.routes.size();
  };
  // Two visits are left, and the second must last for four days.
  EXPECT_EQ(visits("vehicles.van.capacity=4"), 2);
  EXPECT_EQ(visits("vehicles.van.capacity=3"), 0);
}

}  // namespace
}  // namespace rondo::testing
