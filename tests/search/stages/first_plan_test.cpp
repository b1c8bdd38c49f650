#include "search/stages/first_plan.hpp"

#include <gtest/gtest.h>

#include "support/problems.hpp"

namespace rondo {
namespace {

TEST(FirstPlan, HasItsGraceEvenIfReadingTookAllTheTime) {
  SolveOptions options;
  options.time = Seconds(-10);
  const Plan plan = solve(testing::problem_from(testing::weekly_problem(5)), options).plan;
  EXPECT_EQ(plan.status, Status::feasible);
}

TEST(FirstPlan, SettlingLeavesOutWhoeverHasOnlyAPartOfAPattern) {
  const Problem problem = testing::problem_from(R"({"version": 1, "horizon": {"days": 2},
    "depots": [{"id": "d", "x": 0, "y": 0}], "vehicles": [{"id": "van"}],
    "customers": [{"id": "near", "x": 3, "y": 0, "visits": {"count": 2}},
                  {"id": "far", "x": 10, "y": 0, "visits": {"count": 2}}]})");
  SolveOptions options;
  options.iterations = 10;
  std::vector<PlannedRoute> routes = solve(problem, options).plan.routes;
  std::erase_if(routes.front().stops, [](const PlannedStop& stop) { return stop.id == "far"; });
  const std::vector<Access> access = assess_access(problem);
  const search::SolutionSnapshot plan = search::settle(search::Instance(problem, access), routes, {});
  EXPECT_EQ(plan.objective.missing, 1);
  EXPECT_NEAR(plan.objective.cost, 12, 1e-6);
}

}  // namespace
}  // namespace rondo
