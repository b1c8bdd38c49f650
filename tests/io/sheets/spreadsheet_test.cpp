#include <gmock/gmock.h>

#include "base/error.hpp"
#include "check/checker.hpp"
#include "io/json/json_text.hpp"
#include "io/problem_file.hpp"
#include "io/schema/plan_json.hpp"
#include "support/problems.hpp"
#include "table/xlsx.hpp"

namespace rondo::testing {
namespace {

using io::Json;
using table::Cell;
using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;
using Flags = std::map<std::string, std::string>;

io::ProblemFile open_list(const std::string& bytes, Flags flags = {}, const std::vector<std::string>& columns = {}) {
  flags.emplace("depot", "52,5");
  return io::parse_problem(bytes, "list", {.shorthands = flags, .columns = columns}, io::KeepJson::yes);
}

Json customers_of(const std::string& bytes, const Flags& flags = {}) {
  return io::parse_json(open_list(bytes, flags).json)["customers"];
}

std::string list_refusal(const std::string& bytes, const Flags& flags = {}) {
  try {
    open_list(bytes, flags);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

const std::string clean_list =
    "ID,Name,Latitude,Longitude,Visits per week,Service (min),Weight (kg),Opening hours,Town\n"
    "007,\"Caf\u00E9, Zuid\",52.1,5.125,2,12.5,1200,8:00-12:00,Zeist\n"
    "8,Shop,52.2,5.25,1,10,3,,Soest\n";

TEST(List, AnyOrdinaryWayOfSavingGivesTheSameCustomers) {
  const Json expected = customers_of(clean_list);
  EXPECT_EQ(expected[0]["id"], "007");
  EXPECT_EQ(expected[0]["demand"]["kg"], 1200);
  EXPECT_EQ(expected[0]["meta"]["Town"], "Zeist");
  const std::vector<std::string> others{
      "Customers, January;;\r\n;;\r\nid;NAME;lat;Long;visits_per_week;Service time;weight kg;Hours;Town\r\n\r\n"
      "=\"007\";Caf\xE9, Zuid;52,1;5,125;2;12,5;1.200;8.00 - 12.00;Zeist\r\n8;Shop "
      ";52,2;5,25;1;0:10;3;-;Soest\r\nTotal;;;;3\r\n",
      "\xEF\xBB\xBFsep=\t\nCustomer no\tCustomer\tLat\tLng\tFrequency\tDuration (h)\tWeight [kgs]\tTime window\tTown\n"
      "007\tCaf\u00E9, Zuid\t52.1 N\t5.125 E\ttwice a week\t12.5 "
      "min\t1,200\t8am-noon\tZeist\n8\tShop\t52.2\t5.25\tweekly\t600 s\t3 kg\t\tSoest",
      table::format_xlsx(
          {{"Notes", {{{"Nothing here"}}}},
           {"Sheet1",
            {{{"ID", "Name", "Lat", "Lon", "Visits/week", "Service", "Weight (kg)", "Opens", "Closes", "Town"}},
             {{"007", "Caf\u00E9, Zuid", Cell::number(52.1), Cell::number(5.125), Cell::number(2), Cell::time(12.5),
               Cell::number(1200), Cell::time(480), Cell::time(720), "Zeist"}},
             {{Cell::number(8),
               "Shop",
               Cell::number(52.2),
               Cell::number(5.25),
               Cell::number(1),
               Cell::number(10),
               Cell::number(3),
               {},
               {},
               "Soest"}}}}})};
  for (const std::string& other : others) EXPECT_EQ(customers_of(other).dump(), expected.dump());
}

TEST(List, SurvivesPastedAndFullWidthText) {
  const Json customers =
      customers_of("name,lat,lon,Service\uFF08h\uFF09\nZo\u00EB M\u00FCller,\uFF15\uFF12,5,1\nCaf\xE9,52,5,2\n```\n");
  EXPECT_EQ(
      customers.dump(),
      R"([{"id":"Zoë Müller","name":"Zoë Müller","lat":52,"lon":5,"service":60},{"id":"Café","name":"Café","lat":52,"lon":5,"service":120}])");
}

TEST(List, SaysHowEachColumnWasUnderstood) {
  const std::vector<std::string> notes = open_list(clean_list).notes;
  EXPECT_THAT(notes, Contains(AllOf(HasSubstr("\"Visits per week\""), HasSubstr("is frequency, per week"))));
  EXPECT_THAT(notes, Contains(HasSubstr("only carried along: \"Town\"")));
}

TEST(List, TheUserCanNameColumns) {
  const io::ProblemFile file = open_list("Kunde;Breite;L\u00E4nge;Days\nA;52,1;5,1;many\n", {},
                                         {"name=Kunde", "lat=breite", "Longitude=L\u00E4nge", "meta=Days"});
  EXPECT_EQ(file.problem.customers()[0].id, "A");
  EXPECT_EQ(file.problem.customers()[0].point, (Point{5.1, 52.1}));
}

TEST(List, ReportsAllBadRowsAtOnce) {
  const std::string message = list_refusal(
      "id,lat,lon,frequency,service\na,52,5,2,1\nb,152,5,weekly,-1\n\na,53,5,weekly,1\nd,52,5,weekly,1,5\n");
  for (const char* part : {"5 things", "row 2, column D (\"frequency\")", "row 3, column B", "swapped",
                           "row 3, column E", "row 5, column A", "also in row 2", "row 6: has 6 cells"}) {
    EXPECT_THAT(message, HasSubstr(part));
  }
}

TEST(List, RefusesWhatIsAmbiguousOrIncomplete) {
  EXPECT_THAT(list_refusal("id;lat;lon;demand\na;52;5;1,250\n"), HasSubstr("1250 or 1,2500"));
  EXPECT_THAT(list_refusal("id,lat,lon,closed\na,52,5,04/01/2027\n"), HasSubstr("2027-01-04 or 2027-04-01"));
  EXPECT_THAT(list_refusal("id,lat,latitude,lon\na,52,53,5\n"), HasSubstr("--column lat=HEADER"));
  EXPECT_THAT(list_refusal("id,street\na,High Street\n"), HasSubstr("no latitude and longitude"));
  EXPECT_THAT(list_refusal("id,lat,lon\n\"a,52,5\n"), HasSubstr("row 2: a quote"));
  EXPECT_THAT(list_refusal(clean_list, {{"shift", "late"}}), HasSubstr("--shift"));
  EXPECT_THAT(refusal(clean_list), HasSubstr("--depot"));
  EXPECT_THAT(list_refusal("id,lat,lon,kg,pallets\na,52,5,1,1\n", {{"capacity", "5"}}), HasSubstr("2 units"));
}

TEST(List, WarnsOfBadCoordinatesAndListsThoseWithoutAsUnserved) {
  const io::ProblemFile file =
      open_list("id,lat,lon\na,52.1,5.1\nb,52.2,5.2\nc,52.3,5.3\nswap,5.2,52.2\nzero,0,0\nnone,,\n");
  EXPECT_THAT(file.warnings, Contains(AllOf(HasSubstr("swapped"), HasSubstr("\"swap\" in row 5"))));
  EXPECT_THAT(file.warnings, Contains(AllOf(HasSubstr("0,0"), HasSubstr("\"zero\""))));
  EXPECT_THAT(file.warnings, Contains(AllOf(HasSubstr("have missing"), HasSubstr("\"none\""))));
  const Plan plan = plan_for(problem_from(file.json), 10);
  ASSERT_EQ(plan.unserved.size(), 2);
  EXPECT_EQ(plan.unserved[1].reason, "no_coordinates");
  EXPECT_THAT(open_list(clean_list, {{"depot", "5,52"}}).warnings, Contains(HasSubstr("swapped")));
}

TEST(List, SpreadsVisitsAsEvenlyAsTheWorkingDaysAllow) {
  const auto visits = [](const std::string& cells, Flags flags) {
    flags.insert({{"workdays", "mon-fri"}, {"start", "2027-01-04"}});
    return customers_of("id,lat,lon,frequency,closed\na,52.1,5.1," + cells, flags)[0]["visits"].dump();
  };
  EXPECT_EQ(visits("2x per week", {}), R"({"patterns":[["mon","thu"],["mon","fri"],["tue","fri"]]})");
  EXPECT_EQ(visits("3x per week", {}), R"({"patterns":[["mon","wed","fri"]]})");
  EXPECT_EQ(visits("2x per week,Fri", {}), R"({"patterns":[["mon","thu"]]})");
  EXPECT_EQ(visits("daily,Wed", {}), R"({"patterns":[["mon","tue","thu","fri"]]})");
  EXPECT_EQ(visits("every 2 weeks", {{"days", "28"}}), R"({"every":14})");
  EXPECT_EQ(visits("3 per month", {}), R"({"count":3,"min_gap":7,"max_gap":12,"frequency":"3x per month"})");
  EXPECT_EQ(visits("every 3 days", {}), R"({"ongoing":true,"min_gap":1,"max_gap":3})");
  EXPECT_EQ(visits("every 3 days", {{"workdays", "mon-sun"}}), R"({"every":3})");
  EXPECT_EQ(visits("every 4-6 weeks", {{"days", "84"}}), R"({"ongoing":true,"min_gap":28,"max_gap":42})");
  EXPECT_EQ(visits("every other Tuesday", {}), R"({"every":14,"days":["tue"]})");
}

const Flags january{{"workdays", "mon-fri"}, {"start", "2027-01-04"}};

Flags january_with(Flags flags) {
  flags.insert(january.begin(), january.end());
  return flags;
}

const std::string mixed_frequencies =
    "id,lat,lon,frequency\na,52.1,5.1,weekly\nb,52.1,5.1,2x per week\nc,52.1,5.1,daily\nd,52.1,5.1,3 per month\n"
    "e,52.1,5.1,every 10 days\nf,52.1,5.1,first Monday\ng,52.1,5.1,every 2 weeks in week B\n";

TEST(List, NoVisitRuleDependsOnTheHolidays) {
  for (const char* days : {"7", "28", "31"}) {
    EXPECT_EQ(customers_of(mixed_frequencies, january_with({{"days", days}, {"holidays", "2027-01-04, 2027-01-08"}})),
              customers_of(mixed_frequencies, january_with({{"days", days}})));
  }
}

TEST(List, FrequenciesMayBeMovedCoveredAndSkippedUnlessTheUserSaysOtherwise) {
  const auto rules = [](const std::string& list, const Flags& flags) {
    return io::parse_json(open_list(list, flags).json).value("rules", Json()).dump();
  };
  EXPECT_EQ(rules(clean_list, {}), R"({"move_visits":"auto","skip_visits":true,"stand_ins":true})");
  EXPECT_EQ(rules(clean_list, {{"move-visits", "0"}, {"skip-visits", "no"}}),
            R"({"move_visits":0,"skip_visits":false,"stand_ins":true})");
  EXPECT_EQ(rules("id,lat,lon,visits.every\na,52,5,7\n", {}), "null");
}

TEST(List, AConvertedFileFollowsAnotherHorizonLikeItsSource) {
  Flags flags = january_with({{"days", "28"}, {"depot", "52,5"}, {"holidays", "2027-01-18"}});
  const std::string json = io::parse_problem(mixed_frequencies, "", {.shorthands = flags}, io::KeepJson::yes).json;
  const std::string workbook = io::format_workbook(
      io::parse_problem(mixed_frequencies, "", {.shorthands = flags}, io::KeepJson::for_workbook).json);
  EXPECT_EQ(table::parse_xlsx(workbook).front().rows[2].cells.back().text, "2x per week");
  const Flags later{{"days", "59"}, {"holidays", "2027-02-02"}};
  flags["days"] = "59";
  flags["holidays"] += ", 2027-02-02";
  const Problem source = open_list(mixed_frequencies, flags).problem;
  for (const std::string& converted : {json, workbook}) {
    const Problem problem = io::parse_problem(converted, "", {.shorthands = later}).problem;
    EXPECT_FALSE(problem.horizon().cyclic);
    EXPECT_EQ(problem.fleet()[0].days, source.fleet()[0].days);
    for (std::size_t index = 0; index < source.customers().size(); ++index) {
      EXPECT_EQ(problem.customers()[index].visits, source.customers()[index].visits) << index;
      EXPECT_TRUE(problem.customers()[index].flexibility.move_visits.is_auto);
    }
  }
}

TEST(List, AnchorsVisitsInTheCalendar) {
  const auto days = [](const std::string& cells, const char* start = "2027-01-04") {
    const Problem problem = open_list("id,lat,lon,frequency,days,week\na,52.1,5.1," + cells,
                                      january_with({{"days", "63"}, {"start", start}}))
                                .problem;
    return std::get<std::vector<Pattern>>(problem.customers()[0].visits.rule);
  };
  using Patterns = std::vector<Pattern>;
  EXPECT_EQ(days("1st and 3rd Tuesday"), (Patterns{{1, 15, 29, 43, 57}}));
  EXPECT_EQ(days("last Friday"), (Patterns{{25, 53}}));
  EXPECT_EQ(days("31st of the month"), (Patterns{{27, 55}}));
  EXPECT_EQ(days("every 2 weeks,Tue,B"), (Patterns{{8, 22, 36, 50}}));
  EXPECT_EQ(days("every 2 weeks,Mon/Fri,A").size(), 2);
  EXPECT_EQ(days("monthly,Wed,3"), (Patterns{{16, 44}}));
  // The year 2026 has 53 weeks, so two odd weeks follow each other.
  EXPECT_EQ(days("odd weeks,Mon", "2026-12-21"), (Patterns{{7, 14, 28, 42, 56}}));
}

TEST(List, ADueDatePlacesTheNextVisitAndDoesNotEndTheService) {
  const auto customer = [](const std::string& cells) {
    Json json = customers_of("id,lat,lon,frequency,due date\na,52.1,5.1," + cells, january_with({{"days", "42"}}))[0];
    return json["visits"].dump() + json.value("last_visit", "");
  };
  EXPECT_EQ(customer("weekly,2027-01-06"), R"({"every":7,"leeway":0}2026-12-30)");
  EXPECT_EQ(customer("monthly,2027-01-09"), R"({"every":28,"leeway":1}2026-12-12)");
  EXPECT_EQ(customer("weekly,2027-01-20"), R"({"every":7,"first_day":"2027-01-20"})");
  EXPECT_EQ(customer("every 2 weeks,2027-01-26"), R"({"patterns":[["2027-01-26","2027-02-09"]]})");
  EXPECT_EQ(customer(",2027-01-20"), R"({"last_day":"2027-01-20"})");
}

TEST(List, TheCalendarsColumnsSurviveAWorkbook) {
  const std::string list =
      "id,lat,lon,Frequency,Last visit,Priority,Start of service,End of service,Leeway,Move visits,Stand-ins\n"
      "a,52.1,5.1,monthly,28 Dec 2026,A,,,2,1,no\nb,52.1,5.1,weekly,,low,2027-01-12,2027-01-26,,,\nc,52.1,5.1,every 10 "
      "days,-3,7,,,,,\n";
  const io::ProblemFile file = open_list(list, january);
  const Json customers = io::parse_json(file.json)["customers"];
  EXPECT_EQ(
      customers[0].dump(),
      R"({"id":"a","lat":52.1,"lon":5.1,"last_visit":"2026-12-28","priority":3,"visits":{"leeway":2,"every":28},"move_visits":1,"stand_ins":false})");
  EXPECT_EQ(customers[1]["visits"].dump(), R"({"first_day":"2027-01-12","last_day":"2027-01-26","every":7})");
  EXPECT_LT(customers[1]["priority"], 1);
  const Json again = io::parse_json(io::parse_problem(io::format_workbook(file.json), "", {}, io::KeepJson::yes).json);
  EXPECT_EQ(nlohmann::json(again), nlohmann::json(io::parse_json(file.json)));
  EXPECT_THAT(open_list(list).warnings, Contains(AllOf(HasSubstr("\"Last visit\""), HasSubstr("--start"))));
  EXPECT_THAT(list_refusal("id,lat,lon,Last visit\na,52,5,2027-02-01\n", january),
              AllOf(HasSubstr("row 2, column D"), HasSubstr("not before")));
}

TEST(List, ChoosesAHorizonThatFitsTheFrequencies) {
  const std::string list = "id,lat,lon,frequency\na,52.1,5.1,every 2 weeks\nb,52.1,5.1,every 3 weeks\n";
  EXPECT_EQ(open_list(list).problem.horizon().days, 42);
  const Problem month = open_list(list, {{"days", "31"}, {"workdays", "mon-fri"}}).problem;
  EXPECT_FALSE(month.horizon().cyclic);
  EXPECT_EQ(plan_for(month, 100).status, Status::feasible);
}

TEST(List, FlagsGiveTheFleet) {
  const Json json = io::parse_json(
      open_list(clean_list, {{"capacity", "2000"}, {"shift", "7:30-16:30"}, {"break", "30"}, {"break-window", "12-13"}})
          .json);
  EXPECT_EQ(
      json["vehicles"].dump(),
      R"([{"id":"vehicle","break":{"duration":30,"window":["12:00","13:00"]},"capacity":{"kg":2000},"shift":["07:30","16:30"]}])");
}

TEST(Workbook, LabelledMatricesInOtherUnitsAndOrders) {
  const auto number = Cell::number;
  const std::string bytes = table::format_xlsx(
      {{"Stores",
        {{{"Type", "Place", "Lat", "Long"}},
         {{"Shop", "a", number(52), number(5.1)}},
         {{"Warehouse", "w", number(52), number(5)}}}},
       {"Travel durations", {{{{}, "w", "a"}}, {{"a", number(600), number(0)}}, {{"w", number(0), number(1200)}}}},
       {"Distances", {{{{}, "a", "w"}}, {{"a", number(0), number(7000)}}, {{"w", number(9000), number(0)}}}},
       {"Demand", {{{"Store", "2027-01-05", "2027-01-06", "2027-01-07"}}, {{"a", number(3), number(0), number(4)}}}}});
  EXPECT_THAT(io::parse_problem(bytes, "").warnings,
              AllOf(Contains(HasSubstr("distance_unit=m")), Contains(HasSubstr("duration_unit=s"))));
  const Plan plan = plan_for(problem_from(bytes, {"travel.distance_unit=m", "travel.duration_unit=s"}), 10);
  ASSERT_EQ(plan.routes.size(), 2);
  EXPECT_EQ(plan.routes[1].day, 2);
  EXPECT_EQ(plan.routes[1].stops[0].start, Minutes(20));
  EXPECT_EQ(plan.cost, Cost(32));
}

TEST(Workbook, AnyProblemReadsBackTheSame) {
  for (int seed = 0; seed < 40; ++seed) {
    const std::vector<std::string> oddities{R"(customers.0.name=" =1+1\n")",
                                            R"(customers.1.meta={"a.b": [1], "n": "007", "x": null})",
                                            "meta=3",
                                            R"(customers.2.skills=["a, b"])",
                                            R"(customers.3.windows=[[0.5, null]])",
                                            "customers.4.name=<r>_x0041_</r>",
                                            R"(customers.5.name="")",
                                            "name=A & B"};
    const io::ProblemFile file =
        io::parse_problem(random_problem(seed, 8, 9, {.reloads = seed % 4 == 1, .zones = seed % 4 == 2}), "",
                          {.settings = oddities}, io::KeepJson::yes);
    const Problem again = problem_from(io::format_workbook(file.json));
    const Plan plan = plan_for(file.problem, 200);
    EXPECT_TRUE(check::check(again, plan).valid()) << seed;
    EXPECT_EQ(io::format_plan(plan, again), io::format_plan(plan, file.problem)) << seed;
    // A workbook keeps 16 digits, so the rest is compared once it has been through one.
    const std::string once = io::parse_problem(io::format_workbook(file.json), "", {}, io::KeepJson::yes).json;
    const Json before = io::parse_json(file.json).flatten();
    const Json after = io::parse_json(once).flatten();
    for (const auto& [path, value] : before.items()) {
      const bool reworded = path.find("/shift/") != std::string::npos || path.find("window") != std::string::npos ||
                            path.ends_with("opens");
      ASSERT_TRUE(after.contains(path) || value.is_null()) << seed << path;
      if (value.is_number() && !reworded) {
        EXPECT_NEAR(after[path].get<double>(), value.get<double>(), 1e-12) << seed << path;
      }
    }
  }
}

TEST(Workbook, TheTemplateIsAProblemThatCanBePlanned) {
  const io::ProblemFile file = io::parse_problem(io::format_template(), "");
  EXPECT_THAT(file.warnings, ::testing::IsEmpty());
  EXPECT_EQ(file.problem.customers().size(), 3);
  EXPECT_EQ(plan_for(file.problem, 100).status, Status::feasible);
}

TEST(Workbook, OtherKindsOfFileAreRefusedByName) {
  EXPECT_THAT(refusal("\xD0\xCF\x11\xE0 and so on"), HasSubstr(".xls"));
  EXPECT_THAT(refusal(io::format_template().substr(0, 2000)), HasSubstr("damaged"));
}

}  // namespace
}  // namespace rondo::testing
