#include <fmt/format.h>
#include <gmock/gmock.h>

#include "check/checker.hpp"
#include "check/exceptions.hpp"
#include "check/timing.hpp"
#include "io/schema/plan_json.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

/// The fortnight has one customer with these fields, who is visited on these days, which count from 1.
struct Counted {
  Counted(const std::string& fields, const std::vector<int>& days, const std::string& more = "")
      : problem(problem_from(fmt::format(R"({{"horizon": {{"days": 14, "cyclic": false}},
            "depots": [{{"id": "base", "x": 0, "y": 0}}], "vehicles": [{{"id": "van"}}],
            "customers": [{{"id": "a", "x": 1, "y": 0, {}}}]}})",
                                         fields))) {
    std::vector<std::string> routes(days.size());
    std::ranges::transform(days, routes.begin(), [](int day) {
      return fmt::format(R"({{"day": {}, "vehicle": "van", "stops": ["a"]}})", day);
    });
    plan =
        check::complete(problem, io::parse_plan(fmt::format(R"({{"routes": [{}]{}}})", fmt::join(routes, ","), more)));
    const check::Verdict verdict = check::check(problem, plan);
    EXPECT_TRUE(verdict.valid()) << verdict.faults.front().detail;
    visits = verdict.visits;
  }

  Problem problem;
  Plan plan;
  check::VisitCount visits;
};

const std::string every_four_days = R"("visits": {"ongoing": true, "max_gap": 4})";

TEST(VisitCount, GivesWhoIsLeftOutTheLeastVisitsOfItsRule) {
  for (const auto& [rule, least] : {std::pair(R"({"every": 7})", 2),
                                    {R"({"every": 4})", 3},
                                    {R"({"count": [3, 5]})", 3},
                                    {R"({"patterns": [[1, 2, 3], [4, 9]]})", 2},
                                    {R"({"ongoing": true, "max_gap": 4})", 3}}) {
    const Counted required(fmt::format(R"("visits": {})", rule), {});
    EXPECT_EQ(std::pair(required.visits.left_out, required.visits.due()), std::pair(least, least)) << rule;
    const Counted optional(fmt::format(R"("penalty": 1, "visits": {})", rule), {});
    EXPECT_EQ(std::pair(optional.visits.optional, optional.plan.status), std::pair(least, Status::feasible)) << rule;
  }
}

TEST(VisitCount, TellsTheCausesOfASkipApart) {
  const std::string weekly = R"("skip_visits": true, "cover_limit": 1, "visits": {"patterns": [[1, 8]]})";
  const std::string skip = R"(, "exceptions": [{"id": "a", "kind": "skipped", "due": 8}])";
  Counted crowded(weekly, {1}, skip);
  EXPECT_EQ(std::pair(crowded.visits.without_room, crowded.visits.due()), std::pair(1, 2));
  const Counted closed(weekly + R"(, "by_day": {"8": {"windows": []}})", {1}, skip);
  EXPECT_EQ(std::pair(closed.visits.by_calendar, closed.plan.status), std::pair(1, Status::feasible));
  crowded.plan.exceptions.value().front().is_declined = true;
  const check::VisitCount declined = check::check(crowded.problem, crowded.plan).visits;
  EXPECT_EQ(std::tuple(declined.over_limit, declined.lost(), declined.due()), std::tuple(1, 0, 2));
  EXPECT_THAT(check::describe_unmade(declined).at(0).sentence, ::testing::HasSubstr("1 visit dropped for costing"));
}

TEST(VisitCount, CountsWhatALateGapLacks) {
  EXPECT_EQ(Counted(every_four_days, {4, 8, 12}).visits.due(), 3);
  EXPECT_EQ(Counted(every_four_days, {4, 9, 12}).visits.without_room, 1);
  EXPECT_EQ(Counted(every_four_days, {1}).visits.without_room, 3);
  EXPECT_EQ(Counted(every_four_days, {4, 9, 12}).plan.status, Status::partial);
}

TEST(VisitCount, ExcusesWhoIsOverdueOrClosedForOneGap) {
  const std::string overdue = every_four_days + R"(, "last_visit": -9)";
  EXPECT_EQ(Counted(overdue, {3, 7, 11}).plan.status, Status::feasible);
  EXPECT_EQ(Counted(overdue, {7, 11}).visits.without_room, 1);
  const std::string closed = every_four_days + R"(, "by_day": {"5": {"windows": []}, "6": {"windows": []},
                                                               "7": {"windows": []}, "8": {"windows": []}})";
  EXPECT_EQ(Counted(closed, {4, 9, 12}).plan.status, Status::feasible);
}

TEST(VisitCount, CountsOnlyTheWholeGapsByWhichARhythmStartsLate) {
  const std::string rhythm = R"("last_visit": 0, "visits": {"every": 5, "leeway": 0})";
  EXPECT_EQ(Counted(rhythm, {6, 11}).visits.without_room, 0);
  EXPECT_EQ(Counted(rhythm, {11}).visits.without_room, 1);
  // Each earlier start would meet one of the closed days.
  const std::string closed = R"("last_visit": 0, "visits": {"every": 2, "leeway": 0},
                                "by_day": {"7": {"windows": []}, "8": {"windows": []}})";
  EXPECT_EQ(Counted(closed, {9, 11, 13}).plan.status, Status::feasible);
}

TEST(VisitCount, LeavesALatePlanValidThatAnEarlierVersionCalledFeasible) {
  Counted late(every_four_days, {4, 9, 12});
  late.plan.exceptions = check::exceptions_of(late.problem, late.plan);
  late.plan.status = Status::feasible;
  const check::Verdict verdict = check::check(late.problem, late.plan);
  EXPECT_TRUE(verdict.valid());
  EXPECT_FALSE(verdict.is_complete());
}

}  // namespace
}  // namespace rondo::testing
