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

}  // namespace
}  // namespace rondo
