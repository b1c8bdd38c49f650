// The calendar's keys in problems and plans, and the flags that set them.
#include <gmock/gmock.h>

#include "base/error.hpp"
#include "io/problem_file.hpp"
#include "io/schema/plan_json.hpp"
#include "io/schema/selectors.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::FieldsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

const std::string january = R"({
  "horizon": {"days": 14, "start": "2027-01-04"},
  "depots": [{"id": "base", "x": 0, "y": 0}],
  "vehicles": [{"id": "van", "count": 4, "days": ["mon", "tue"], "days_off": ["2027-01-05"]}, {"id": "bike"}],
  "customers": [{"id": "a", "x": 3, "y": 4, "vehicles": ["van"]}, {"id": "b", "x": 1, "y": 1, "vehicles": ["van-3"]}]
})";

Customer first_customer(const std::vector<std::string>& settings) {
  return problem_from(january, settings).customers()[0];
}

io::ProblemFile with_flags(const std::string& text, std::map<std::string, std::string> flags) {
  return io::parse_problem(text, "test", {.shorthands = std::move(flags)}, io::KeepJson::yes);
}

TEST(CalendarJson, ALastVisitIsADateOrANumberBeforeDayOne) {
  EXPECT_EQ(first_customer({}).visits.last_visit, std::nullopt);
  EXPECT_EQ(first_customer({"customers.a.last_visit=0"}).visits.last_visit, -1);
  const Visits visits =
      first_customer({"customers.a.last_visit=2026-12-28", R"(customers.a.visits={"every": 7, "leeway": 0})"}).visits;
  EXPECT_EQ(visits.last_visit, -7);
  EXPECT_EQ(std::get<Rhythm>(visits.rule), (Rhythm{7, 0}));
}

TEST(CalendarJson, AnOngoingRuleHasNoCount) {
  EXPECT_EQ(std::get<GapRule>(first_customer({R"(customers.a.visits={"ongoing": true, "max_gap": 4})"}).visits.rule),
            (GapRule{0, limits::days, 1, 4, true}));
  EXPECT_FALSE(first_customer({R"(customers.a.visits={"ongoing": false, "count": 2})"}).visits.is_ongoing());
}

TEST(CalendarJson, TheSpanOfAServiceMayLieOutsideTheHorizon) {
  const auto span = [](const std::string& first, const std::string& last) {
    const Visits visits =
        first_customer({"customers.a.visits.first_day=" + first, "customers.a.visits.last_day=" + last}).visits;
    return std::tuple(visits.first_day, visits.last_day, (visits.days & Horizon{14, {}}.all()).count());
  };
  EXPECT_THAT(span("3", "2027-01-08"), FieldsAre(2, 4, 3));
  EXPECT_THAT(span("2020-01-01", "2020-02-01"), FieldsAre(0, -1, 0));
  EXPECT_THAT(span("2030-01-01", "2031-01-01"), FieldsAre(limits::days, limits::days - 1, 0));
}

TEST(CalendarJson, ACustomerOverridesTheRulesOneByOne) {
  const Problem problem = problem_from(
      january, {R"(rules={"move_visits": 2, "skip_visits": true, "stand_ins": true})", "customers.b.move_visits=false",
                "customers.b.stand_ins=false", "customers.b.priority=2.5"});
  EXPECT_THAT(problem.customers()[0].flexibility, FieldsAre(FieldsAre(2, 2, false), true, true, std::nullopt));
  EXPECT_THAT(problem.customers()[1].flexibility, FieldsAre(FieldsAre(0, 0, false), true, false, std::nullopt));
  EXPECT_EQ(problem.customers()[1].priority, 2.5);
  const auto limit = [](const char* flag) {
    return with_flags(january, {{"move-visits", flag}}).problem.customers()[0].flexibility.move_visits;
  };
  EXPECT_THAT(limit("3"), FieldsAre(3, 3, false));
  EXPECT_THAT(limit("0,1"), FieldsAre(0, 1, false));
  EXPECT_THAT(limit("auto"), FieldsAre(14, 14, true));
}

TEST(CalendarJson, RefusesEachBadValueWithItsPlaceAndCause) {
  for (const auto& [setting, message] : std::vector<std::pair<std::string, std::string>>{
           {"last_visit=2027-01-04", "last_visit: 2027-01-04 is not before the plan's start"},
           {"last_visit=1", "last_visit: day 1 is not before"},
           {"last_visit=-20000", "more than 20000 days before"},
           {"last_visit=mon", "or a day number of 0 or less"},
           {"visits.leeway=2", "visits.leeway: applies only to"},
           {R"(visits={"every": 7, "leeway": -1})", "visits.leeway: -1 is out of range"},
           {"visits.ongoing=true", "visits.ongoing: needs max_gap"},
           {R"(visits={"ongoing": true, "max_gap": 3, "count": 2})", R"("ongoing" and "count" exclude)"},
           {R"(visits={"ongoing": true, "every": 7})", R"("every" and "ongoing" exclude)"},
           {"visits.count=[0, 2]", "visits.count: 0 is out of range"},
           {"move_visits=32", "move_visits: found 32; write 0 to 31 days"},
           {"priority=1e13", "priority: 10000000000000 is out of range"}})
    EXPECT_THAT(refusal(january, {"customers.a." + setting}), HasSubstr(message));
}

TEST(CalendarJson, AConvertedFileKeepsItsWeekdaysAndDatesInAnotherPeriod) {
  const std::string converted = with_flags(january, {}).json;
  const Problem later =
      with_flags(converted, {{"start", "2027-01-05"}, {"days", "15"}, {"holidays", "2027-01-11"}}).problem;
  EXPECT_EQ(later.fleet()[0].days, DaySet().set(7).set(13).set(14));
}

TEST(Leave, ConcernsOneVehicleAndKeepsEveryNameAndRight) {
  const io::ProblemFile file =
      with_flags(january, {{"off", "van-3=2027-01-11 to 2027-01-12\nvan-2=1\nvan-3=1\nbike=2\n"}});
  for (const Problem& problem : {file.problem, with_flags(file.json, {}).problem}) {
    std::vector<std::tuple<std::string, std::size_t, bool, bool>> fleet;
    for (int index = 0; const Vehicle& vehicle : problem.vehicles()) {
      fleet.emplace_back(vehicle.name, problem.entry_of(index).days.count(),
                         problem.may_serve(index, problem.customers()[0]),
                         problem.may_serve(index, problem.customers()[1]));
      ++index;
    }
    EXPECT_THAT(fleet, ElementsAre(FieldsAre("van-1", 3, true, false), FieldsAre("van-2", 2, true, false),
                                   FieldsAre("van-3", 0, true, true), FieldsAre("van-4", 3, true, false),
                                   FieldsAre("bike", 13, false, false)));
  }
}

TEST(Leave, OfAnEntryIsThatOfAllItsVehiclesEvenAfterASplit) {
  const Problem problem = with_flags(january, {{"off", "van-1=8\nvan=1"}}).problem;
  for (int vehicle = 0; vehicle < 5; ++vehicle) EXPECT_EQ(problem.entry_of(vehicle).days[0], vehicle == 4);
}

TEST(Leave, NamesTheFlagInEachComplaint) {
  for (const auto& [flag, message] : std::vector<std::pair<std::string, std::string>>{
           {"bkie=1", R"(there is no vehicle "bkie"; did you mean "bike"?)"},
           {"van-5=1", "there is no vehicle"},
           {"van-1", "write VEHICLE=DATES"},
           {"van-1=15", "outside the horizon"},
           {"van-1=soon", "soon"}}) {
    const auto read = [text = flag] { with_flags(january, {{"off", text}}); };
    EXPECT_THAT(read, ThrowsMessage<InputError>(AllOf(HasSubstr("--off \"" + flag), HasSubstr(message))));
  }
}

TEST(MissedVisits, MayLieBeforeTheHorizon) {
  const Problem problem = problem_from(january);
  EXPECT_THAT(io::parse_missed("a, b=2027-01-05", problem), ElementsAre(FieldsAre("a", 1), FieldsAre("b", 1)));
  EXPECT_THAT(io::parse_missed("a=2027-01-01", problem), ElementsAre(FieldsAre("a", -3)));
  EXPECT_THAT(io::parse_missed("a=0", problem), ElementsAre(FieldsAre("a", -1)));
  for (const char* text : {"a", "=1", "a=", "a=mon"})
    EXPECT_THAT([&] { io::parse_missed(text, problem); }, ThrowsMessage<InputError>(HasSubstr("--missed")));
}

TEST(CalendarJson, APlanKeepsItsCalendarInAFile) {
  Plan plan;
  plan.frozen_days = 3;
  plan.exceptions = {{"a", ExceptionKind::late, -5, std::nullopt, "why"}, {"b", ExceptionKind::moved, 1, 2}};
  plan.past = {{"a", -1, -2, "van-1"}, {"b", -9}};
  const Problem problem = problem_from(january);
  const std::string text = io::format_plan(plan, problem);
  EXPECT_THAT(text, HasSubstr(R"({"id": "a", "kind": "late", "due": -4, "day": null, "detail": "why"})"));
  const Plan read = io::parse_plan(text);
  EXPECT_EQ(read.start, problem.horizon().start);
  EXPECT_EQ(read.frozen_days, 3);
  EXPECT_THAT(read.exceptions.value_or(std::vector<Exception>()),
              ElementsAre(FieldsAre("a", ExceptionKind::late, -5, std::nullopt, "why", false),
                          FieldsAre("b", ExceptionKind::moved, 1, 2, "", false)));
  EXPECT_THAT(read.past,
              ElementsAre(FieldsAre("a", -1, -2, "van-1", false), FieldsAre("b", -9, std::nullopt, "", false)));
  EXPECT_FALSE(io::parse_plan(io::format_plan(Plan(), problem)).exceptions);
}

TEST(CalendarJson, RefusesAPlanWithABadCalendar) {
  for (const auto& [keys, message] : std::vector<std::pair<std::string, std::string>>{
           {R"("start": "soon")", "start: found"},
           {R"("frozen_until": -1)", "frozen_until: found -1"},
           {R"("exceptions": [{"id": "a", "kind": "moved", "due": 1}])", R"("day" is missing)"},
           {R"("exceptions": [{"id": "a", "kind": "skipped", "due": 1, "day": 2}])", "a skipped visit has no day"},
           {R"("past": [{"id": "a", "due": 1}])", "past[0].due: found 1"}}) {
    const auto read = [text = R"({"routes": [], )" + keys + "}"] { io::parse_plan(text); };
    EXPECT_THAT(read, ThrowsMessage<InputError>(HasSubstr(message)));
  }
}

}  // namespace
}  // namespace rondo::testing
