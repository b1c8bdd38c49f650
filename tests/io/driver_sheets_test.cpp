// Driver sheets as plans: their dates, their Done column, and what they carry besides the stops.
#include <gmock/gmock.h>

#include "base/error.hpp"
#include "check/timing.hpp"
#include "io/plan_file.hpp"
#include "io/schema/plan_json.hpp"
#include "report/formats.hpp"
#include "support/problems.hpp"
#include "text/text.hpp"

namespace rondo::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::FieldsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

class MarkedSheets : public ::testing::Test {
 protected:
  Plan read(const std::string& bytes) { return io::parse_plan_file(bytes, problem, warnings); }

  /// It has every kind of exception, and texts that a CSV file must guard.
  Plan eventful_plan() {
    return check::complete(problem, read(R"({"frozen_until": 1,
      "routes": [{"day": 2, "vehicle": "van-1", "stops": ["=a", "b"]}, {"day": 8, "vehicle": "van-2", "stops": ["=a"]}],
      "exceptions": [{"id": "=a", "kind": "moved", "due": 1, "day": 2, "detail": "-1 day"},
                     {"id": "=a", "kind": "stand_in", "due": 8, "day": 8, "detail": "off"},
                     {"id": "b", "kind": "late", "due": -3, "day": 2, "detail": "overdue"},
                     {"id": "b", "kind": "skipped", "due": 9, "day": null, "detail": "full"}],
      "past": [{"id": "=a", "due": -6, "day": -5, "vehicle": "van-1"}, {"id": "b", "due": -13}]})"));
  }

  const Problem problem = problem_from(R"({
    "horizon": {"days": 14, "start": "2027-02-01"}, "depots": [{"id": "base", "x": 0, "y": 0}],
    "vehicles": [{"id": "van", "count": 2}],
    "rules": {"same_driver": true, "move_visits": 2, "skip_visits": true, "stand_ins": true},
    "customers": [{"id": "=a", "x": 3, "y": 4, "visits": {"every": 7}, "meta": {"Done": "no", "Due day": 3}},
                  {"id": "b", "x": 1, "y": 1, "visits": {"every": 7}}]})");
  std::vector<std::string> warnings;
};

TEST_F(MarkedSheets, CountTheirDaysFromTheirOwnStart) {
  const auto start_and_day = [&](const std::string& rows) {
    const Plan plan = read("Day,Date,Vehicle,ID\n" + rows);
    return std::pair(plan.start ? format_date(*plan.start) : "", plan.routes.back().day);
  };
  EXPECT_THAT(start_and_day("3,2027-01-06,van-1,b\n,2027-01-11,,b\n"), FieldsAre("2027-01-04", 7));
  EXPECT_THAT(start_and_day(",2027-01-11,van-1,b\n,2027-01-06,,b\n"), FieldsAre("2027-01-06", 5));
  EXPECT_THAT(start_and_day(",2027-02-03,van-1,b\n"), FieldsAre("2027-02-01", 2));
  EXPECT_THAT(start_and_day("3,,van-1,b\n"), FieldsAre("", 2));
  EXPECT_THAT([&] { start_and_day("1,2027-01-05,van-1,b\n3,2027-01-06,,b\n8,2027-01-11,,b\n"); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("row 2: day 1 is not 2027-01-05")));
}

TEST_F(MarkedSheets, KeepTheirStartWhenASpreadsheetProgramHasRewrittenTheDates) {
  const auto start = [&](const std::string& first, const std::string& second) {
    return read("Day,Date,Vehicle,ID\n2," + first + ",van-1,b\n3," + second + ",,b\n").start;
  };
  for (const auto& [first, second] : {std::pair("1/5/2027", "1/6/2027"), std::pair("05/01/27", "06/01/27"),
                                      std::pair("5.1.2027", ""), std::pair("2027/01/05 00:00", "")})
    EXPECT_EQ(start(first, second), parse_date("2027-01-04")) << first;
  EXPECT_THAT([&] { start("1/5/2027", ""); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("the day from the month")));
  EXPECT_THAT(warnings, IsEmpty());
  EXPECT_EQ(start("Jan 5th", "Jan 6th"), std::nullopt);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("matched by their numbers")));
}

TEST_F(MarkedSheets, NoUnderDoneIsAMissedVisitAndAnUnclearWordIsAWarning) {
  const Plan plan = read(
      "Day,Vehicle,ID,Done\n1,van-1,b,No\n2,,b,missed: closed\n3,,b,yes\n4,,b,\n5,,b,0:45\n6,,b,no problem\n"
      "7,,b,no problem\n");
  EXPECT_THAT(plan.missed, ElementsAre(FieldsAre("b", 0), FieldsAre("b", 1)));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr(R"(row 7: "no problem" under Done counts as a visit)")));
  const Plan timed = check::complete(problem, plan);
  EXPECT_EQ(read(report::to_csv(report::Digest(problem, timed))).missed.size(), 2);
}

TEST_F(MarkedSheets, LoseNothingAgainstThePlanFile) {
  const Plan plan = eventful_plan();
  const report::Digest digest(problem, plan);
  for (const std::string& bytes : {report::to_csv(digest), report::to_xlsx(digest)}) {
    const Plan again = check::complete(problem, read(bytes));
    EXPECT_EQ(io::format_plan(again, problem), io::format_plan(plan, problem));
    EXPECT_THAT(again.missed, IsEmpty());
  }
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(MarkedSheets, DropTheirExceptionsOnceAVisitIsEdited) {
  const Plan plan = eventful_plan();
  const std::string sheet = report::to_csv(report::Digest(problem, plan));
  for (const auto& [from, to] :
       {std::pair("8,2027-02-08,Mon,van-2,1", "9,2027-02-09,Tue,van-2,1"),
        std::pair("van-2,1,customer", "van-1,1,customer"), std::pair(",skipped,", ",unserved,")}) {
    const Plan edited = read(replace_all(sheet, from, to));
    EXPECT_FALSE(edited.exceptions) << to;
    EXPECT_EQ(edited.frozen_days, 1);
    EXPECT_EQ(edited.past.size(), 2);
  }
  const Plan marked = read(replace_all(sheet, ",,Stand-in", ",no,Stand-in"));
  EXPECT_TRUE(marked.exceptions);
  EXPECT_THAT(marked.missed, ElementsAre(FieldsAre("=a", 7)));
}

TEST_F(MarkedSheets, KeepTheExceptionsThatStillMatchForANewPlan) {
  const Plan plan = eventful_plan();
  const std::string sheet = report::to_csv(report::Digest(problem, plan));
  const auto kept = [&](const std::string& edited) {
    std::string ids;
    const Plan old = io::parse_plan_file(edited, problem, warnings, io::OnEdit::keep_matching);
    for (const Exception& exception : old.exceptions.value_or(std::vector<Exception>())) ids += exception.id;
    return ids;
  };
  EXPECT_EQ(kept(replace_all(sheet, "van-2,1,customer", "van-1,1,customer")), "bb");
  EXPECT_EQ(kept(sheet + "10,,,van-1,,,b\n"), "=a=a");
  EXPECT_EQ(kept(sheet + "14,,,van-1,,,b\n"), "=a=abb");
}

}  // namespace
}  // namespace rondo::testing
