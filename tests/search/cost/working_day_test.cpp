#include <gmock/gmock.h>

#include "check/checker.hpp"
#include "check/shortage.hpp"
#include "io/schema/plan_json.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

// Without the break: there at 100, done at 110, back at 210.
const std::string long_drive = R"({
  "horizon": {"days": 1},
  "depots": [{"id": "base", "x": 0, "y": 0}],
  "vehicles": [{"id": "van", "shift": [0, 240], "break": {"duration": 30, "window": [40, 60]}}],
  "customers": [{"id": "far", "x": 100, "y": 0, "service": 10}]
})";

TEST(Break, IsTakenOnTheWayIfNoStopFallsInItsWindow) {
  const Problem problem = problem_from(long_drive);
  const Plan plan = io::parse_plan(io::format_plan(plan_for(problem, 10), problem));
  ASSERT_THAT(plan.routes.at(0).stops,
              ElementsAre(Field(&PlannedStop::kind, StopKind::driver_break), Field(&PlannedStop::start, Minutes(130))));
  EXPECT_EQ(plan.routes[0].stops[0].start, Minutes(60));
  EXPECT_EQ(plan.routes[0].back, Minutes(240));
}

TEST(Break, IsNotOwedByARouteThatMissesItsWindow) {
  for (const char* setting : {"vehicles.van.shift=[41, 300]", "vehicles.van.break.window=[200, 210]"}) {
    EXPECT_EQ(plan_for(problem_from(long_drive, {setting}), 10).routes.at(0).stops.size(), 1) << setting;
  }
}

TEST(Break, ThatCannotFitIsTheReasonGiven) {
  const Plan plan = plan_for(problem_from(long_drive, {"vehicles.van.shift=[0, 239]"}), 10);
  ASSERT_THAT(plan.unserved, ElementsAre(Field(&Unserved::reason, "no_time_for_break")));
  EXPECT_THAT(plan.unserved[0].detail, HasSubstr("break of 30 minutes between 40 and 60"));
}

TEST(Break, TheCheckerCatchesEachWayOfCheating) {
  const auto broken = [](const std::string& stops, const std::vector<std::string>& settings = {}) {
    const Plan plan = io::parse_plan(
        R"({"cost": 200, "routes": [{"day": 1, "vehicle": "van", "departure": 0, "stops": [)" + stops + "]}]}");
    std::string rules;
    for (const check::Fault& fault : check::check(problem_from(long_drive, settings), plan).faults) rules += fault.rule;
    return rules;
  };
  const auto rest = [](int start) { return R"({"kind": "break", "start": )" + std::to_string(start) + "}"; };
  const auto visit = [](int start) { return R"({"id": "far", "start": )" + std::to_string(start) + "}"; };
  EXPECT_EQ(broken(rest(50) + "," + visit(130)), "");
  EXPECT_EQ(broken(visit(100)), "break");
  EXPECT_EQ(broken(rest(61) + "," + visit(130)), "break");
  EXPECT_EQ(broken(rest(50) + "," + visit(129)), "travel_time");
  EXPECT_EQ(broken(rest(40) + "," + rest(60) + "," + visit(130)), "break");
  EXPECT_EQ(broken(visit(100) + "," + rest(105), {"vehicles.van.break.window=[100, 120]"}), "break");
  EXPECT_EQ(broken(rest(50) + "," + visit(100), {"vehicles.van.break=null"}), "break");
}

// Four equal jobs at two ends of a road. The cheapest plan does them all in one route.
const std::string four_jobs = R"({
  "horizon": {"days": 2},
  "depots": [{"id": "base", "x": 0, "y": 0}],
  "vehicles": [{"id": "van", "count": 2, "shift": [0, 600], "capacity": 10}],
  "customers": [{"id": "a", "x": 10, "y": 0, "service": 100}, {"id": "b", "x": 10, "y": 1, "service": 100},
                {"id": "c", "x": 11, "y": 0, "service": 100}, {"id": "d", "x": 11, "y": 1, "service": 100}]
})";

TEST(Balance, EvensOutWhatItIsAskedToAndSaysWhatThatCosts) {
  const auto solved_with = [](const char* setting) {
    const Problem problem = problem_from(four_jobs, {setting});
    SolveOptions options;
    options.iterations = 4000;
    const Solved solved = solve(problem, options);
    return std::pair(solved, workload(problem, solved.plan.routes));
  };
  const auto [plain, lopsided] = solved_with("balance.days=0");
  EXPECT_FALSE(plain.unbalanced);
  EXPECT_EQ(lopsided.by_vehicle[1], 0);
  const auto [by_vehicle, vehicles] = solved_with("balance.vehicles=1");
  EXPECT_NEAR(vehicles.by_vehicle[0], vehicles.by_vehicle[1], 5);
  EXPECT_EQ(by_vehicle.unbalanced.value().cost, plain.plan.cost);
  EXPECT_GT(by_vehicle.plan.cost, plain.plan.cost);
  EXPECT_EQ(by_vehicle.iterations, 4000);
  const Workload days = solved_with("balance.days=1").second;
  EXPECT_NEAR(days.by_day[0], days.by_day[1], 5);
}

TEST(Balance, PlansStayValidWithEveryOtherFeature) {
  for (int seed = 0; seed < 20; ++seed) {
    const Problem problem = problem_from(random_problem(seed, 20, 5), {R"(balance={"vehicles": 2, "days": 1})"});
    EXPECT_TRUE(check::check(problem, plan_for(problem, 1000, 2)).valid()) << seed;
  }
}

TEST(Shortage, IsFoundBeforeTheSearchAndOnlyWhereItIsCertain) {
  const auto shortages = [](const std::vector<std::string>& settings) {
    return check::find_shortages(problem_from(four_jobs, settings));
  };
  EXPECT_THAT(shortages({"customers.*.demand=10", "customers.*.service=600"}), IsEmpty());
  EXPECT_THAT(shortages({"customers.*.demand=11"}),
              ElementsAre(HasSubstr("at least 44, but the fleet has 40; enlarge it by 10%")));
  EXPECT_THAT(shortages({"customers.*.service=400", "customers.*.visits.days=[2]"}),
              ElementsAre(HasSubstr("on day 2 the required visits take at least 26.7 hours")));
  EXPECT_THAT(shortages({"customers.*.demand=11", "customers.a.penalty=1"}), IsEmpty());
}

TEST(NoRoom, SaysWhatIsNeededAndWhatIsLeft) {
  const Plan plan =
      plan_for(problem_from(four_jobs, {"horizon.days=1", "vehicles.van.count=1", "customers.*.demand=3"}));
  ASSERT_EQ(plan.unserved.size(), 1);
  EXPECT_THAT(plan.unserved[0].detail, HasSubstr("100 minutes of service plus the drive, and a load of 3"));
  EXPECT_THAT(plan.unserved[0].detail, HasSubstr("or a load of 1 to spare"));
}

}  // namespace
}  // namespace rondo::testing
