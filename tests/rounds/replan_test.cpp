#include "rounds/replan.hpp"

#include <gmock/gmock.h>

#include "base/error.hpp"
#include "check/checker.hpp"
#include "check/timing.hpp"
#include "generate/generators.hpp"
#include "io/plan_file.hpp"
#include "io/schema/plan_json.hpp"
#include "rounds/plans/changes.hpp"
#include "support/problems.hpp"
#include "table/csv.hpp"

namespace rondo::testing {
namespace {

using ::testing::HasSubstr;

Plan replanned(const Problem& problem, const Plan& old, const ReplanOptions& replanning = {},
               std::int64_t iterations = 2000) {
  SolveOptions options;
  options.iterations = iterations;
  options.threads = 1;
  return replan(problem, old, replanning, options).plan;
}

std::ptrdiff_t count_of(const Plan& plan, const char* kind) {
  return std::ranges::count(plan.changes.value(), kind, &Change::kind);
}

class Replan : public ::testing::Test {
 protected:
  Problem with(const std::vector<std::string>& settings) const { return problem_from(json.dump(), settings); }

  nlohmann::ordered_json json =
      generate::periodic({.customers = 24, .windows = generate::Windows::none, .vehicles = 3});
  /// Poor enough for a new plan to gain from changes.
  const Plan old = plan_for(with({}), 0);
  const Roster before = roster_of(old.routes);
};

TEST_F(Replan, APriceHoldsChangesBack) {
  const Plan free = replanned(with({}), old, {.day_price = Cost(0), .driver_price = Cost(0)});
  const Plan usual = replanned(with({}), old);
  const Plan dear = replanned(with({}), old, {.day_price = Cost(1e4), .driver_price = Cost(1e4)});
  EXPECT_GT(count_of(free, "days"), count_of(usual, "days"));
  EXPECT_EQ(count_of(dear, "days") + count_of(dear, "driver"), 0);
  EXPECT_LT(free.cost, dear.cost);
  EXPECT_LE(dear.cost, old.cost);
}

TEST_F(Replan, ListsWhoCameAndWent) {
  json["customers"][0]["id"] = "new";
  const Plan plan = replanned(with({}), old, {.locked_days = {"*"}, .locked_drivers = {"*"}});
  EXPECT_EQ(count_of(plan, "added"), 1);
  EXPECT_EQ(count_of(plan, "removed"), 1);
  EXPECT_EQ(count_of(plan, "days") + count_of(plan, "driver"), 0);
  EXPECT_EQ(io::parse_plan(io::format_plan(plan, with({}))).changes->size(), plan.changes->size());
}

TEST_F(Replan, FrozenDaysStayWhenAVanGoesOffTheRoad) {
  json["vehicles"][0].erase("count");
  const auto van = json["vehicles"][0];
  for (int index = 0; index < 3; ++index)
    (json["vehicles"][index] = van)["id"] = van["id"].get<std::string>() + "-" + std::to_string(index + 1);
  json["vehicles"][0]["days"] = {1, 2};
  const Problem problem = with({});
  const Plan plan = replanned(problem, old, {.frozen_days = 2});
  EXPECT_EQ(plan.status, Status::feasible);
  const auto frozen = [&](Plan whole) {
    std::erase_if(whole.routes, [](const PlannedRoute& route) { return route.day >= 2; });
    return io::format_plan({{}, {}, {}, {}, whole.routes, {}}, problem);
  };
  EXPECT_EQ(frozen(plan), frozen(old));
  EXPECT_GT(count_of(plan, "driver"), 0);
  // What it drove on a day that is now a day off is a fact.
  EXPECT_EQ(replanned(problem, old, {.frozen_days = 3}).status, Status::feasible);
}

const std::string two_days =
    R"({"horizon": {"days": 2}, "depots": [{"id": "d", "x": 0, "y": 0}], "vehicles": [{"id": "van"}],
  "customers": [{"id": "a", "x": 5, "y": 0, "visits": {"every": 1}}, {"id": "b", "x": 20, "y": 0, "visits": {"days": [2]}}]})";

TEST(Freeze, ChangesNothingInAnUnchangedProblem) {
  const Problem problem =
      problem_from(two_days, {"rules.time_spread=5", "vehicles.van.start=null", "customers.*.supply_point=s",
                              R"(supply_points=[{"id": "s", "x": 0, "y": 0, "opens": 600}])"});
  const Plan old = plan_for(problem);
  const Plan plan = replanned(problem, old, {.frozen_days = 1});
  EXPECT_EQ(plan.status, Status::feasible);
  EXPECT_NEAR(plan.cost.value(), 40, 1e-9);
  EXPECT_EQ(roster_of(plan.routes), roster_of(old.routes));
  EXPECT_THAT(plan.changes, ::testing::Optional(::testing::IsEmpty()));
}

TEST(Freeze, RoutesWithoutTimesCountInTheDistance) {
  const Plan old = io::parse_plan(R"({"routes": [{"day": 1, "vehicle": "van", "stops": ["a"]}]})");
  EXPECT_EQ(replanned(problem_from(two_days), old, {.frozen_days = 1}).routes.front().distance, Distance(10));
}

TEST(Locks, ANewOrderDoesNotPushOutALockedOne) {
  const std::string old = R"({"id": "a", "x": 10, "y": 0, "demand": 2}, {"id": "b", "x": -10, "y": 0, "demand": 2})";
  const auto with = [](const std::string& customers) {
    return problem_from(two_days, {"horizon.days=1", "vehicles.van.count=2", "vehicles.van.capacity=3",
                                   "customers=[" + customers + "]"});
  };
  const Plan plan = replanned(with(old + R"(, {"id": "new", "x": 3, "y": 0, "demand": 3})"), plan_for(with(old)),
                              {.locked_days = {"*"}, .locked_drivers = {"*"}});
  EXPECT_THAT(plan.unserved, ::testing::ElementsAre(::testing::Field(&Unserved::id, "new")));
}

TEST_F(Replan, ALockThatCannotBeKeptIsGivenUpAndNamed) {
  const auto once = std::ranges::find_if(before, [](const auto& entry) { return entry.second.size() == 1; });
  const std::string& id = once->first;
  const std::string closing =
      "customers." + id + ".by_day." + std::to_string(once->second.begin()->first + 1) + ".windows=[]";
  const Plan plan = replanned(with({closing}), old, {.locked_days = {"*"}});
  EXPECT_EQ(plan.status, Status::feasible);
  ASSERT_EQ(count_of(plan, "lock_broken"), 1);
  EXPECT_EQ(plan.changes->front().id, id);
  EXPECT_THAT(plan.changes->front().detail, HasSubstr("cannot keep its days: it is closed on every day"));
  EXPECT_THROW(replanned(with({}), old, {.locked_drivers = {"nobody"}}), InputError);
}

/// `replan` throws if its plan does not pass the checker.
TEST(ReplanAnything, APlanOfAnotherProblemIsAStartLikeAnyOther) {
  for (int seed = 0; seed < 120; ++seed) {
    const TripKinds trips{.reloads = seed % 4 == 1, .zones = seed % 4 == 2};
    const std::string text = random_problem(seed, 7, 5, trips);
    const Problem problem = problem_from(text, seed % 3 == 0 ? random_rules(seed, text) : std::vector<std::string>());
    const Plan other = plan_for(problem_from(random_problem(seed + 1000, 8, 5, trips)), 50);
    const std::vector<std::string> locked = seed % 2 == 0 ? std::vector<std::string>{"*"} : std::vector<std::string>();
    const Plan own = replanned(problem, other, {.locked_days = locked, .locked_drivers = locked}, 300);
    const Plan again =
        replanned(problem, own, {.frozen_days = 1 + seed % problem.horizon().days, .locked_days = locked}, 100);
    EXPECT_LE(check::check(problem, again).missing.size(), check::check(problem, own).missing.size()) << seed;
  }
}

TEST(Timing, RoutesWithoutTimesGetOnesThatKeepTheirRules) {
  // With these seeds, the quickest times would reach a supply point too early.
  std::vector<int> seeds{1182, 3434, 4810, 5598};
  for (int seed = 0; seed < 400; ++seed) seeds.push_back(seed);
  for (const int seed : seeds) {
    const std::string text = random_problem(seed, 6, 3, {.reloads = seed % 4 == 1, .zones = seed % 4 == 2});
    const Problem problem = problem_from(text, {seed % 4 == 3 ? "rules.no_waiting=true" : "name=x"});
    const Plan timed = plan_for(problem, 50);
    Plan bare = timed;
    for (PlannedRoute& route : bare.routes) route.is_timed = false;
    const check::Verdict verdict = check::check(problem, check::complete(problem, bare));
    EXPECT_TRUE(verdict.valid()) << seed << ": " << verdict.faults.front().detail;
    EXPECT_LE(verdict.cost.value(), timed.cost.value() + 1e-2) << seed;
  }
}

TEST(DriverSheets, RowsGiveTheOrderAndBlanksRepeatTheRowAbove) {
  const Problem problem =
      problem_from(generate::orders({.customers = 4, .days = 2}).dump(), {"horizon.start=2027-01-04"});
  std::vector<std::string> warnings;
  const auto read = [&](const std::string& rows) {
    return io::read_driver_sheets({table::parse_csv("Day;Date;Vehicle;Stop;Kind;ID\n" + rows)}, problem, warnings);
  };
  const Plan plan = read(
      "1;2027-01-04;vehicle-1;;start;depot\n1;;vehicle-1;2;customer;o2\n;;;;;o1\n;2027-01-05;vehicle-2;1;;o3\n;;;;"
      "unserved;o4\n");
  EXPECT_EQ(roster_of(plan.routes),
            (Roster{{"o1", {{0, "vehicle-1"}}}, {"o2", {{0, "vehicle-1"}}}, {"o3", {{1, "vehicle-2"}}}}));
  EXPECT_EQ(plan.routes.front().stops.front().id, "o2");
  EXPECT_THAT([&] { read("1;2027-01-05;vehicle-1;;;o1\n1;2027-01-04;;;;o2\n"); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("row 2: day 1 is not 2027-01-05")));
  EXPECT_THAT([&] { read("1;;;;;o1\n"); }, ::testing::ThrowsMessage<InputError>(HasSubstr("has no vehicle")));
}

}  // namespace
}  // namespace rondo::testing
