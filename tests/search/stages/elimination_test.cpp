// With `fewest_vehicles`, visits come before vehicles.
#include <gmock/gmock.h>

#include <set>

#include "check/checker.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using ::testing::IsEmpty;
using ::testing::SizeIs;

/// One van can do it all, but two from different depots would be cheaper.
const std::string two_shops = R"({"horizon": {"days": 4}, "rules": {"fewest_vehicles": true},
  "depots": [{"id": "west", "x": 0, "y": 0}, {"id": "east", "x": 50, "y": 0}],
  "vehicles": [{"id": "own", "capacity": 10}, {"id": "hired", "count": 3, "capacity": 4, "start": "east"}],
  "customers": [{"id": "a", "x": 5, "y": 0, "demand": 4, "visits": {"every": 1}},
                {"id": "b", "x": 45, "y": 0, "demand": 4, "visits": {"every": 1}}]})";

std::set<std::string> fleet_of(const Plan& plan) {
  std::set<std::string> vehicles;
  for (const PlannedRoute& route : plan.routes) vehicles.insert(route.vehicle);
  return vehicles;
}

Plan continued(const Problem& problem, const Plan& start, std::int64_t steps = 2000) {
  SolveOptions options;
  options.iterations = steps;
  options.threads = 1;
  options.start = start.routes;
  Solved solved = solve(problem, options);
  EXPECT_LE(solved.iterations, steps);
  return std::move(solved.plan);
}

TEST(FewestVehicles, AStartGetsAsManyMoreAsItsVisitsNeed) {
  const Plan start = plan_for(problem_from(two_shops));
  ASSERT_THAT(fleet_of(start), ::testing::ElementsAre("own"));
  const std::vector<std::pair<std::vector<std::string>, int>> cases{
      {{}, 1},
      {{"vehicles.own.capacity=5"}, 2},
      {{"vehicles.own.days_off=[3]"}, 2},
      {{"vehicles.own.days_off=[3]", "rules.skip_visits=true"}, 3},
      {{"vehicles.own.capacity=5", "rules.skip_visits=true"}, 2},
      {{"vehicles.own.capacity=5", R"(customers.*.visits={"ongoing": true, "max_gap": 1})"}, 2},
      {{"vehicles.own.capacity=5", "customers.b.penalty=1000"}, 1}};
  for (const auto& [settings, vehicles] : cases) {
    SCOPED_TRACE(::testing::PrintToString(settings));
    const Plan plan = continued(problem_from(two_shops, settings), start);
    EXPECT_EQ(plan.status, Status::feasible);
    EXPECT_THAT(plan.exceptions.value_or(std::vector<Exception>()), IsEmpty());
    EXPECT_THAT(fleet_of(plan), SizeIs(vehicles));
  }
}

TEST(FewestVehicles, AStartGetsNoVehicleForAVisitThatNoneCanMake) {
  const Problem problem =
      problem_from(two_shops, {"rules.skip_visits=true", R"(customers.b.by_day={"2": {"windows": []}})"});
  const Plan plan = continued(problem, plan_for(problem_from(two_shops)));
  EXPECT_THAT(plan.exceptions.value(), SizeIs(1));
  EXPECT_THAT(fleet_of(plan), SizeIs(1));
}

TEST(FewestVehicles, LoseNothingThatTheWholeFleetCanServe) {
  int compared = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const std::string text = random_problem(seed, 10, 4);
    std::vector<std::string> settings = seed % 2 == 0 ? random_calendar(seed, text) : std::vector<std::string>();
    settings.emplace_back("vehicles.van.count=12");
    const Problem plain = with_all_roads(text, settings);
    const check::Verdict wanted = check::check(plain, plan_for(plain, 1000));
    settings.emplace_back("rules.fewest_vehicles=true");
    const Problem problem = with_all_roads(text, settings);
    Plan start = plan_for(problem, 3000);
    const auto expect_no_more_loss = [&](const Plan& plan) {
      const check::Verdict verdict = check::check(problem, plan);
      EXPECT_LE(std::pair(verdict.missing.size(), verdict.visits.without_room),
                std::pair(wanted.missing.size(), wanted.visits.without_room));
    };
    expect_no_more_loss(start);
    if (fleet_of(start).size() < 2) continue;
    const std::string kept = start.routes.front().vehicle;
    std::erase_if(start.routes, [&](const PlannedRoute& route) { return route.vehicle != kept; });
    expect_no_more_loss(continued(problem, start, 1000));
    ++compared;
  }
  EXPECT_GT(compared, 20);
}

}  // namespace
}  // namespace rondo::testing
