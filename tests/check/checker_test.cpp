#include "check/checker.hpp"

#include <gmock/gmock.h>

#include <functional>

#include "io/schema/plan_json.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

// A 3-4-5 triangle: base, a, b and back is 12.
const std::string triangle = R"({
  "horizon": {"days": 4},
  "depots": [{"id": "base", "x": 0, "y": 0}],
  "vehicles": [{"id": "van", "count": 2, "capacity": {"kg": 0.3}, "shift": [10, 100]}],
  "customers": [
    {"id": "a", "x": 3, "y": 0, "service": 2, "demand": {"kg": 0.1}, "visits": {"count": 2}},
    {"id": "b", "x": 3, "y": 4, "demand": {"kg": 0.2}, "windows": [[20, 30], [50, 60]]},
    {"id": "c", "x": 9, "y": 9, "penalty": 5}]
})";

const std::string good_plan = R"({"version": 1, "status": "feasible", "cost": 23, "routes": [
  {"day": 1, "vehicle": "van-1", "departure": 10, "return": 25, "distance": 12, "stops": [
    {"kind": "customer", "id": "a", "arrival": 13, "start": 13, "departure": 15},
    {"kind": "customer", "id": "b", "arrival": 19, "start": 20, "departure": 20}]},
  {"day": 2, "vehicle": "van-1", "departure": 10, "stops": [{"kind": "customer", "id": "a", "start": 13}]}]})";

using Edit = std::function<void(Plan&)>;

check::Verdict judge(const std::vector<std::string>& settings, const Edit& edit = {}) {
  Plan plan = io::parse_plan(good_plan);
  if (edit) edit(plan);
  return check::check(problem_from(triangle, settings), plan);
}

std::vector<std::string> rules(const check::Verdict& verdict) {
  std::vector<std::string> broken(verdict.faults.size());
  std::ranges::transform(verdict.faults, broken.begin(), &check::Fault::rule);
  return broken;
}

TEST(Checker, AcceptsAGoodPlanWhoseDecimalLoadsFillTheVehicle) {
  const check::Verdict verdict = judge({});
  EXPECT_THAT(rules(verdict), IsEmpty());
  EXPECT_THAT(verdict.missing, IsEmpty());
  EXPECT_DOUBLE_EQ(verdict.cost.value(), 23);
}

TEST(Checker, CountsEveryKindOfCost) {
  const auto verdict =
      judge({R"(vehicles.van.cost={"per_distance": 2, "per_minute": 3, "per_day": 100, "per_horizon": 1000})"});
  EXPECT_DOUBLE_EQ(verdict.cost.value(), 2 * 18 + 3 * (15 + 8) + 2 * 100 + 1000 + 5);
  EXPECT_THAT(rules(verdict), ElementsAre("cost"));
}

TEST(Checker, CatchesEachRuleOfTheProblem) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"vehicles.van.capacity.kg=0.29", "capacity"},
      {"customers.a.by_day.2.demand.kg=0.31", "capacity"},
      {"vehicles.van.days=[1, 3]", "working_days"},
      {"vehicles.van.shift=[0, 24.9]", "shift"},
      {"vehicles.van.by_day.tue.shift=[11, 100]", "shift"},
      {"vehicles.van.max_duration=14.9", "max_duration"},
      {"vehicles.van.max_distance=11.9", "max_distance"},
      {"customers.b.windows=[[0, 19.9], [20.1, 30]]", "window"},
      {"customers.b.by_day.mon.windows=[]", "window"},
      {"customers.b.setup=1.5", "travel_time"},
      {R"(customers.b.skills=["ladder"])", "skills"},
      {R"(customers.b.vehicles=["van-2"])", "vehicles"},
      {"customers.a.visits.count=3", "visits"},
      {"customers.a.visits.count=1", "visits"},
      {"customers.a.visits.min_gap=2", "visits"},
      {"customers.a.visits.max_gap=2", "visits"},
      {"customers.a.visits.days=[1, 3]", "visits"},
      {"customers.a.visits.first_day=2", "visits"},
      {"customers.a.visits.last_day=1", "visits"},
      {R"(customers.a.visits={"every": 1})", "visits"},
      {R"(customers.a.visits={"patterns": [[1, 3], [1, 2, 3]]})", "visits"},
      {"customers.c.penalty=6", "cost"},
      {R"(vehicles.van.break={"duration": 1, "window": [19, 24]})", "break"},
      {"rules.no_waiting=true", "no_waiting"},
      {"customers.a.time_spread=0.1", "time_spread"},
  };
  for (const auto& [setting, rule] : cases) EXPECT_THAT(rules(judge({setting})), ElementsAre(rule)) << setting;
}

TEST(Checker, CatchesEachRuleThatTheGoodPlanKeepsAnyway) {
  const std::vector<std::tuple<std::string, Edit, std::string>> cases{
      {"rules.same_driver=true", [](Plan& plan) { plan.routes[1].vehicle = "van-2"; }, "same_driver"},
      {"rules.time_band=1", [](Plan& plan) { plan.routes[1].stops[0].start = Minutes(14.1); }, "time_band"},
      {"name=rest",
       [](Plan& plan) {
         plan.routes[1].stops.push_back({"", {}, Minutes(15), {}, StopKind::driver_break});
       },
       "break"}};
  for (const auto& [setting, edit, rule] : cases) {
    EXPECT_THAT(rules(judge({setting})), IsEmpty()) << setting;
    EXPECT_THAT(rules(judge({setting}, edit)), ElementsAre(rule)) << setting;
  }
}

TEST(Checker, ABreakStartsInsideItsWindowAndNotDuringService) {
  const auto with_break = [](const std::string& window, double start) {
    const auto rest = [start](Plan& plan) {
      auto& stops = plan.routes[0].stops;
      stops[1].arrival.reset();
      stops.insert(stops.begin() + 1, {"", {}, Minutes(start), {}, StopKind::driver_break});
    };
    return rules(judge({"vehicles.van.break.duration=1", "vehicles.van.break.window=" + window}, rest));
  };
  EXPECT_THAT(with_break("[16, 18]", 17), IsEmpty());
  EXPECT_THAT(with_break("[16, 18]", 15.9), ElementsAre("break"));
  EXPECT_THAT(with_break("[16, 18]", 18.1), ElementsAre("break"));
  EXPECT_THAT(with_break("[14, 18]", 14.9), ElementsAre("break"));
}

TEST(Checker, OnlyARepeatingPlanHasAGapAfterTheLastVisit) {
  EXPECT_THAT(rules(judge({"customers.a.visits.max_gap=2"})), ElementsAre("visits"));
  EXPECT_THAT(rules(judge({"customers.a.visits.max_gap=2", "horizon.cyclic=false"})), IsEmpty());
}

TEST(Checker, LoadsFollowTheDays) {
  // Day 1 covers one day and day 2 three; looking back, it is the other way round.
  EXPECT_THAT(rules(judge({"customers.a.demand=null", "customers.a.daily_demand.kg=0.1"})), IsEmpty());
  EXPECT_THAT(rules(judge({"customers.a.demand=null", "customers.a.daily_demand.kg=0.11", "customers.b.demand.kg=0"})),
              ElementsAre("capacity"));
  EXPECT_THAT(rules(judge({"customers.a.demand=null", "customers.a.daily_buildup.kg=0.1"})), ElementsAre("capacity"));
}

TEST(Checker, CatchesAMissingRoad) {
  const std::string travel = R"(travel={"ids": ["base", "a", "b", "c"],
      "distances": [[0, 3, 5, 1], [3, 0, null, 1], [5, 4, 0, 1], [1, 1, 1, 0]]})";
  EXPECT_THAT(rules(judge({travel})), Contains("road"));
}

TEST(Checker, CatchesEachFaultOfThePlanItself) {
  const std::vector<std::pair<Edit, std::string>> cases{
      {[](Plan& plan) { plan.routes[1].vehicle = "van-3"; }, "unknown_vehicle"},
      {[](Plan& plan) { plan.routes[1].stops[0].id = "z"; }, "unknown_customer"},
      {[](Plan& plan) { plan.routes[1].day = 4; }, "horizon"},
      {[](Plan& plan) { plan.routes[1].day = 0; }, "one_route_a_day"},
      {[](Plan& plan) { plan.routes[1].day = 0; }, "visits"},
      {[](Plan& plan) { plan.routes[1].stops[0].start = Minutes(12.99); }, "travel_time"},
      {[](Plan& plan) { plan.routes[0].stops[1].arrival = Minutes(18); }, "stated_time"},
      {[](Plan& plan) { plan.routes[0].stops[0].departure = Minutes(14); }, "stated_time"},
      {[](Plan& plan) { plan.routes[0].back = Minutes(24); }, "stated_time"},
      {[](Plan& plan) { plan.routes[0].distance = Distance(11); }, "stated_distance"},
      {[](Plan& plan) { plan.lower_bound = Cost(24); }, "lower_bound"},
      {[](Plan& plan) { plan.status = Status::partial; }, "status"},
      {[](Plan& plan) {
         plan.unserved.push_back({"a", "", ""});
       },
       "unserved"},
  };
  for (const auto& [edit, rule] : cases) EXPECT_THAT(rules(judge({}, edit)), Contains(rule));
}

TEST(Checker, TellsFaultsInTheTermsOfTheProblem) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"vehicles.van.shift=[0, 24]"}, "day 1, van-1: returns at 25, after its shift ends at 24"},
      {{R"(vehicles.van.shift=["00:00", "00:24"])", "horizon.start=2027-01-06"},
       "Wed 2027-01-06, van-1: returns at 00:25, after its shift ends at 00:24"},
      {{R"(vehicles.van.shift=["00:00", 24.999])"},
       "day 1, van-1: returns at 00:25, after its shift ends at 00:24:59.9"},
      {{"vehicles.van.shift=[0, 24.9999]"}, "day 1, van-1: returns at 25, after its shift ends at 24.9999"},
      {{R"(customers.b.windows=[["00:00", "00:05"], ["00:22", "00:30"]])"},
       "day 1, van-1, at b: service starts at 00:20, outside its windows: it opens at 00:22"},
      {{"customers.a.visits.days=[1, 3]", "horizon.start=2027-01-06"},
       "customer a: may not be visited on Thu 2027-01-07"},
      {{R"(customers.a.visits={"patterns": [[1, 3]]})", "horizon.start=2027-01-06"},
       "customer a: is visited on 2027-01-06, 2027-01-07, which is none of its patterns"}};
  for (const auto& [settings, detail] : cases)
    EXPECT_THAT(judge(settings).faults, ElementsAre(::testing::Field(&check::Fault::detail, detail)));
}

TEST(Checker, APlanThatOwnsUpToAMissingCustomerIsValid) {
  const auto own_up = [](Plan& plan) {
    plan.status = Status::partial;
    plan.cost = Cost(18);
  };
  const check::Verdict verdict = judge({"customers.c.penalty=null"}, own_up);
  EXPECT_THAT(rules(verdict), IsEmpty());
  EXPECT_THAT(verdict.missing, ElementsAre("c"));
  EXPECT_THAT(rules(judge({"customers.c.penalty=null"})), Contains("status"));
}

}  // namespace
}  // namespace rondo::testing
