#include <gmock/gmock.h>

#include "io/problem_file.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

// It starts on a Wednesday.
const std::string fortnight = R"({
  "version": 1,
  "horizon": {"days": 14, "start": "2027-01-06"},
  "depots": [{"id": "base", "x": 0, "y": 0}],
  "vehicles": [{"id": "van", "count": 2, "capacity": {"kg": 10}, "shift": ["07:30", "26:15"]}],
  "customers": [{"id": "007", "x": 3, "y": 4, "demand": {"kg": 1}, "service": 5}, {"id": "b", "x": 1, "y": 1}]
})";

TEST(ProblemJson, ReadsClockTimesAndKeepsIdsAsText) {
  const Problem problem = problem_from(fortnight);
  EXPECT_EQ(problem.fleet()[0].shift.usual().from.value(), 450);
  EXPECT_EQ(problem.fleet()[0].shift.usual().to.value(), 1575);
  EXPECT_EQ(problem.customers()[0].id, "007");
  EXPECT_EQ(problem.vehicles()[1].name, "van-2");
}

TEST(ProblemJson, KnowsWhetherItsAuthorThinksInClockTimes) {
  const std::string numbers = "vehicles.van.shift=[450, 1575]";
  EXPECT_TRUE(problem_from(fortnight).has_clock_times());
  EXPECT_FALSE(problem_from(fortnight, {numbers, R"(customers.b.meta={"opens": "08:00"})"}).has_clock_times());
  EXPECT_TRUE(problem_from(fortnight, {numbers, R"(customers.b.by_day.fri.windows=[[0, "9:00"]])"}).has_clock_times());
}

TEST(ProblemJson, SelectsDaysByNumberWeekdayAndDate) {
  const Problem problem = problem_from(fortnight, {R"(vehicles.van.days=[1, "mon", "2027-01-08", "2028-01-01"])"});
  EXPECT_EQ(problem.fleet()[0].days, DaySet().set(0).set(2).set(5).set(12));
}

TEST(ProblemJson, ADateBeatsAWeekdayFieldByField) {
  const Problem problem = problem_from(
      fortnight, {R"(customers.007.by_day={"2027-01-08": {"service": 9}, "fri": {"service": 7, "windows": []}})"});
  const ByDay<Terms>& terms = problem.customers()[0].terms;
  EXPECT_EQ(terms.on(0).service.value(), 5);
  EXPECT_EQ(terms.on(2).service.value(), 9);
  EXPECT_EQ(terms.on(9).service.value(), 7);
  EXPECT_TRUE(terms.on(2).windows.empty());
  EXPECT_THAT(terms.on(2).demand, ElementsAre(1));
}

TEST(ProblemJson, SetReachesOneItemOrAll) {
  const Problem problem = problem_from(fortnight, {"customers.*.service=8", "customers.b.name=The Bakery"});
  EXPECT_EQ(problem.customers()[0].terms.usual().service.value(), 8);
  EXPECT_EQ(problem.customers()[1].terms.usual().service.value(), 8);
  EXPECT_EQ(problem.customers()[0].name, "");
  EXPECT_EQ(problem.customers()[1].name, "The Bakery");
}

TEST(ProblemJson, WarnsOfADemandThatNoCapacityLimits) {
  const auto file = io::parse_problem(fortnight, "test", {.vehicles = {}, .settings = {"customers.b.demand.kilo=4"}});
  EXPECT_THAT(file.warnings, ElementsAre(HasSubstr("kilo")));
}

TEST(ProblemJson, ConvertingChangesNothingThatASecondConversionWould) {
  for (int seed = 0; seed < 20; ++seed) {
    const auto first = io::parse_problem(random_problem(seed, 6, 5), "test", {}, io::KeepJson::yes);
    const auto second = io::parse_problem(first.json, "test", {}, io::KeepJson::yes);
    EXPECT_EQ(second.json, first.json);
    EXPECT_EQ(second.problem.customers().size(), 6);
    EXPECT_EQ(plan_for(second.problem, 200).cost, plan_for(first.problem, 200).cost);
  }
}

TEST(ProblemJson, RefusesEachBadValueWithItsPlaceAndCause) {
  const std::vector<std::array<const char*, 3>> cases{
      {"version=2", "version", "newer"},
      {"horizon.days=367", "horizon.days", "1 to 366"},
      {"horizon.start=2027-02-30", "horizon.start", "a date"},
      {"customers.b.servce=1", "customers[1]", "did you mean \"service\""},
      {"customers.b.latitude=1", "customers[1]", "did you mean \"lat\""},
      {"customers.b.service=-1", "customers[1].service", "negative"},
      {"customers.b.service=NaN", "customers[1].service", "NaN"},
      {"customers.b.demand.kg=1e300", "customers[1].demand", "out of range"},
      {"customers.b.id=\"007\"", "customers[1].id", "duplicate"},
      {"customers.b.id=base", "customers[1].id", "duplicate"},
      {"customers.b.x=null", "customers[1]", "\"x\" is missing"},
      {"customers.b.lat=5", "customers[1]", "mixes"},
      {"customers.b.windows=[[600, 500]]", "customers[1].windows", "before it starts"},
      {"customers.b.windows=[480, 600]", "customers[1].windows[0]", "[from, to]"},
      {R"(customers.b.windows=[["8:75", "9:00"]])", "customers[1].windows[0][0]", "HH:MM"},
      {"customers.b.by_day.fri.windows=[[2, 1]]", "customers[1].by_day.windows", "before it starts"},
      {"customers.b.by_day.someday.service=1", "customers[1].by_day.someday", "not a day"},
      {"customers.b.by_day.2030-01-01.servce=1", "customers[1].by_day.2030-01-01", "unknown key"},
      {R"(customers.b.vehicles=["van-3"])", "customers[1].vehicles", "no vehicle \"van-3\""},
      {"customers.007.daily_demand=1", "customers[0]", "exclude each other"},
      {"customers.b.visits.patterns=[[1, 15]]", "customers[1].visits.patterns[0][1]", "outside the horizon"},
      {"customers.b.visits.patterns=[[1, 1]]", "customers[1].visits.patterns[0]", "twice"},
      {"customers.b.visits.count=[3, 2]", "customers[1].visits.count", "swap"},
      {"customers.b.visits.count=1.5", "customers[1].visits.count", "whole number"},
      {"customers.b.visits.every=0", "customers[1].visits.every", "out of range"},
      {R"(customers.b.visits={"every": 7, "count": 2})", "customers[1].visits", "exclude each other"},
      {R"(customers.b.visits={"first_day": 5, "last_day": 2})", "customers[1].visits.last_day", "before first_day"},
      {"vehicles.van.start=harbour", "vehicles[0].start", "no depot \"harbour\""},
      {"vehicles.van.count=2000000000", "vehicles[0].count", "at most"},
      {"vehicles.van.cost.per_day=-5", "vehicles[0].cost.per_day", "negative"},
      {"vehicles=[]", "vehicles", "empty"},
      {R"(vehicles=[{"id": "a", "count": 1}, {"id": "a-1"}])", "vehicles[1].id", "two vehicles"},
      {"travel.speed=50", "travel.speed", "only to the haversine"},
      {"travel.metric=haversine", "travel.metric", "does not suit"},
      {R"(travel={"ids": ["base", "b"], "distances": [[0, 1], [1]]})", "travel.distances[1]", "a row of 2"},
      {R"(travel={"ids": ["base", "b"], "distances": [[0, -1], [1, 0]]})", "travel.distances[0][1]", "negative"},
      {R"(travel={"ids": ["base", "b"], "distances": [[0, 1], [1, 0]]})", "customers[0].id", "not in travel.ids"},
      {"vehicles.lorry.count=1", "--set \"vehicles.lorry.count=1\"", "no item \"lorry\""},
  };
  for (const auto& [setting, place, cause] : cases) {
    EXPECT_THAT(refusal(fortnight, {setting}),
                AllOf(StartsWith(std::string("test: ") + place + ": "), HasSubstr(cause)));
  }
}

TEST(ProblemJson, TakesWhatAsksForNothingAndWhenAnOrderIsKnown) {
  const Problem problem = problem_from(fortnight, {"customers.b.known_from=5"});
  EXPECT_EQ(problem.customers()[problem.find_customer("b").value()].known_from, 4);
  EXPECT_EQ(refusal(fortnight, {"rules.same_driver=false", "facilities=[]"}), "");
}

TEST(ProblemJson, RefusesBrokenText) {
  EXPECT_THAT(refusal(fortnight.substr(0, 90)), AllOf(HasSubstr("line 4"), HasSubstr("cut off")));
  EXPECT_THAT(refusal(std::string(1'000'000, '[')), HasSubstr("nested deeper"));
  EXPECT_THAT(refusal(R"({"horizon": {"days": 1, "days": 2}})"), HasSubstr("horizon: the key \"days\" stands twice"));
  EXPECT_THAT(refusal(R"({"horizon": {"days": 1e999}})"), AllOf(HasSubstr("line 1"), HasSubstr("overflow")));
  EXPECT_THAT(refusal(" \n"), HasSubstr("empty"));
  EXPECT_THAT(refusal("Dear planner,"), HasSubstr("not recognised"));
  EXPECT_THAT(refusal(std::string("\x7F"
                                  "ELF\0\0\1",
                                  7)),
              HasSubstr("not a text file"));
}

TEST(ProblemJson, ReadsOtherEncodings) {
  const auto named = [](const std::string& name) { return R"({"name": ")" + name + "\"," + fortnight.substr(1); };
  std::string wide = "\xFF\xFE";
  for (const char letter : named("Caf\xE9")) wide += {letter, '\0'};
  EXPECT_EQ(problem_from(wide).name(), "Café");
  EXPECT_EQ(problem_from("\xEF\xBB\xBF" + named("Café")).name(), "Café");
  const auto legacy = io::parse_problem(named("Caf\xE9"), "test");
  EXPECT_EQ(legacy.problem.name(), "Café");
  EXPECT_THAT(legacy.warnings, ElementsAre(HasSubstr("WINDOWS-1252")));
}

}  // namespace
}  // namespace rondo::testing
