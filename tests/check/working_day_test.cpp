#include <gmock/gmock.h>

#include "check/checker.hpp"
#include "check/shortage.hpp"
#include "check/timing.hpp"
#include "io/schema/plan_json.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

const std::string far_town = R"({
  "horizon": {"days": 3},
  "depots": [{"id": "home", "x": 0, "y": 0}, {"id": "yard", "x": 0, "y": 0}],
  "vehicles": [{"id": "rep", "shift": [0, 200], "capacity": 10, "nights": {"max": 2, "cost": 30}}, {"id": "other", "start": "yard"}],
  "customers": [{"id": "a", "x": 100, "y": 0, "service": 20, "demand": 6, "windows": [[100, 120]]},
                {"id": "b", "x": 110, "y": 0, "service": 10, "demand": 4, "visits": {"count": [1, 2]}}]
})";

/// The rep stays at a, and at b, and then only drives home.
const std::string tour_of_three_days = R"({"cost": 280, "routes": [
  {"day": 3, "vehicle": "rep", "departure": 0, "stops": []},
  {"day": 1, "vehicle": "rep", "departure": 0, "overnight": true, "stops": [{"id": "a", "start": 100}]},
  {"day": 2, "vehicle": "rep", "departure": 0, "overnight": true, "stops": [{"id": "b", "start": 10}]}]})";

std::string rules_broken_by(const Plan& plan, const std::vector<std::string>& settings) {
  std::string rules;
  for (const check::Fault& fault : check::check(problem_from(far_town, settings), plan).faults) rules += fault.rule;
  return rules;
}

TEST(WorkingDayChecks, EachRuleIsHeldExactly) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"rules.finish_in_window=true", "vehicles.rep.max_weekly_duration=250", "customers.a.pickup=6",
        "customers.b.pickup=4"},
       ""},
      {{"vehicles.rep.nights.max=1"}, "nights"},
      {{"vehicles.rep.days=[1, 2]"}, "nightsworking_days"},
      {{"customers.b.demand=4.1"}, "capacity"},
      {{"customers.a.pickup=6.1"}, "capacity"},
      {{"rules.finish_in_window=true", "customers.a.service=21"}, "finish_in_window"},
      {{"rules.finish_in_window=true", "vehicles.rep.service_factor=1.1"}, "finish_in_window"},
      {{"vehicles.rep.speed_factor=0.99"}, "travel_timetravel_time"},
      {{"vehicles.rep.max_weekly_duration=249"}, "max_weekly_duration"},
      {{"vehicles.rep.max_weekly_duration=140", "horizon.start=2027-01-09"}, ""}};
  for (const auto& [settings, expected] : cases)
    EXPECT_EQ(rules_broken_by(io::parse_plan(tour_of_three_days), settings), expected) << settings.back();
}

TEST(WorkingDayChecks, ATourMustEndAtHomeAndKeepOneDepot) {
  Plan plan = io::parse_plan(tour_of_three_days);
  plan.routes.front() = {2, "other", {}, {}, {}, {{"b", {}, Minutes(110), {}}}};
  plan.cost = Cost(390);
  EXPECT_EQ(rules_broken_by(plan, {}), "nights");
  EXPECT_EQ(rules_broken_by(plan, {"rules.same_depot=true"}), "nightssame_depot");
}

TEST(WorkingDayChecks, EachPriceIsPartOfTheCost) {
  const std::vector<std::pair<std::string, double>> cases{
      {R"(vehicles.rep.overtime={"after": 100, "per_minute": 2})", 2 * (20 + 10)},
      {"vehicles.rep.cost.per_day=5", 15},
      {"customers.*.delay_cost=7", 7},
      {R"(customers.*.prefers={"days": [1], "windows": [[0, 10]], "vehicles": ["other"], "penalty": 3})", 3 * (2 + 2)}};
  for (const auto& [setting, extra] : cases)
    EXPECT_EQ(check::check(problem_from(far_town, {setting}), io::parse_plan(tour_of_three_days)).cost,
              Cost(280 + extra))
        << setting;
}

TEST(WorkingDayChecks, APlanWithoutTimesGetsThoseOfItsTourAndOfItsWishes) {
  const Problem problem = problem_from(far_town, {R"(customers.b.prefers={"windows": [[50, 60]], "penalty": 9})"});
  const Plan plan = check::complete(problem, io::parse_plan(R"({"routes": [
    {"day": 1, "vehicle": "rep", "overnight": true, "stops": ["a"]}, {"day": 2, "vehicle": "rep", "stops": ["b"]}]})"));
  EXPECT_TRUE(check::check(problem, plan).valid());
  EXPECT_EQ(plan.routes[1].departure, Minutes(40));
  EXPECT_EQ(plan.cost, Cost(250));
}

TEST(WorkingDayChecks, AnAbsenceNamesTheRuleAndItsNumbers) {
  const std::string alone = R"(customers.a.vehicles=["rep"])";
  const std::vector<std::tuple<std::vector<std::string>, std::string, std::string>> cases{
      {{"rules.finish_in_window=true", "customers.a.service=25"}, "window_too_short", "5 minutes longer"},
      {{alone, "customers.a.pickup=11"}, "over_capacity", "at least 11"},
      {{alone, "vehicles.rep.nights.max=0", "vehicles.rep.shift=[0, 900]", "vehicles.rep.max_weekly_duration=210"},
       "over_max_weekly_duration",
       "by 10"},
      {{alone, "vehicles.rep.days=[1, 3]"}, "past_end_of_shift", "no night away"},
      {{alone, "customers.a.x=900"}, "window_out_of_reach", "a tour with 2 night(s)"},
      {{"rules.same_depot=true", "vehicles.rep.days=[1]", "vehicles.other.days=[2]", "customers.a.x=1",
        R"(customers.a.visits={"count": 2})"},
       "no_fit_alone",
       "same_depot"}};
  for (const auto& [settings, reason, detail] : cases) {
    const Plan plan = plan_for(problem_from(far_town, settings), 200);
    ASSERT_FALSE(plan.unserved.empty()) << reason;
    EXPECT_EQ(plan.unserved.front().reason, reason);
    EXPECT_THAT(plan.unserved.front().detail, HasSubstr(detail));
  }
}

TEST(WorkingDayChecks, AShortageCountsPickupsAndWeeklyHours) {
  const auto shortages = [](const std::string& one, const std::string& other) {
    return check::find_shortages(problem_from(far_town, {"vehicles.other.count=0", one, other}));
  };
  EXPECT_THAT(shortages("horizon.days=1", "customers.*.pickup=6"), ElementsAre(HasSubstr("collect at least 12")));
  EXPECT_THAT(shortages("vehicles.rep.max_weekly_duration=24", "horizon.days=3"), ElementsAre(HasSubstr("0.4 hours")));
  EXPECT_THAT(shortages("vehicles.rep.max_weekly_duration=24", "vehicles.rep.service_factor=0.5"), ElementsAre());
}

TEST(WorkingDayChecks, ImpossibleValuesAreRefusedByTheirPlace) {
  const std::vector<std::array<std::string, 3>> cases{
      {"customers.a.pickup=-1", "customers[0].pickup", "negative"},
      {"customers.a.delay_cost=-1", "customers[0].delay_cost", "negative"},
      {"customers.a.prefers.days=[1]", "customers[0].prefers", "add \"penalty\""},
      {R"(customers.a.prefers={"days": [], "penalty": 1})", "prefers.days", "is empty"},
      {R"(customers.a.prefers={"windows": [[9, 8]], "penalty": 1})", "prefers.windows", "before it starts"},
      {R"(customers.a.prefers={"vehicles": ["nobody"], "penalty": 1})", "prefers.vehicles", "no vehicle \"nobody\""},
      {"vehicles.rep.overtime.after=480", "vehicles[0].overtime", "per_minute"},
      {"vehicles.rep.max_weekly_duration=-5", "max_weekly_duration", "negative"},
      {"vehicles.rep.speed_factor=0", "speed_factor", "from 0.01"},
      {"vehicles.rep.service_factor=-1", "service_factor", "from 0.01"},
      {"vehicles.rep.nights.max=-1", "nights.max", "from 0"},
      {"vehicles.rep.nights.cost=-1", "nights.cost", "negative"},
      {"tidy.steady=-1", "tidy.steady", "from 0"}};
  for (const auto& [setting, place, cause] : cases)
    EXPECT_THAT(refusal(far_town, {setting}), AllOf(HasSubstr(place), HasSubstr(cause)));
}

}  // namespace
}  // namespace rondo::testing
