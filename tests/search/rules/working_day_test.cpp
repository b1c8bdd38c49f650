#include <fmt/format.h>
#include <gmock/gmock.h>

#include "check/checker.hpp"
#include "io/problem_file.hpp"
#include "io/schema/plan_json.hpp"
#include "planner/roll.hpp"
#include "rounds/replan.hpp"
#include "support/problems.hpp"
#include "support/working_days.hpp"

namespace rondo::testing {
namespace {

using Changes = std::vector<std::string>;

/// It returns whether the rules make any difference to the optimum.
bool meets_brute_force(int seed, const std::string& text, const Changes& settings) {
  // Where roads are missing, a customer may be in reach only by way of several others, which a short search can miss.
  const Problem problem = with_all_roads(text, settings);
  const Optimum optimum = best_working_days(problem);
  const check::Verdict verdict = check::check(problem, plan_for(problem, 4000));
  const std::string label = fmt::format("seed {}: {} with {}", seed, text, fmt::join(settings, " "));
  EXPECT_EQ(verdict.missing.size(), optimum.missing) << label;
  EXPECT_NEAR(verdict.cost.value(), optimum.cost, 1e-5) << label;
  const Optimum plain = brute_force(with_all_roads(text));
  return plain.missing != optimum.missing || std::abs(plain.cost - optimum.cost) > 1e-5;
}

class EachWorkingDayRule : public ::testing::TestWithParam<Feature> {};

TEST_P(EachWorkingDayRule, SearchFindsTheOptimum) {
  int changed = 0;
  for (int turn = 0; turn < 24; ++turn) {
    const int seed = 100 * static_cast<int>(GetParam()) + turn;
    const bool reloads = turn % 4 == 3;
    const std::string text = random_problem(seed, reloads ? 3 : 3 + turn % 2, 3, {.reloads = reloads});
    changed += meets_brute_force(seed, text, random_working_day(seed, text, std::array{GetParam()})) ? 1 : 0;
  }
  EXPECT_GE(changed, 2);
}

TEST_P(EachWorkingDayRule, NoBoundIsAboveTheOptimum) {
  SolveOptions options;
  options.threads = 1;
  options.cold = true;
  for (int seed = 0; seed < 12; ++seed) {
    const std::string text = random_problem(seed, 3, 3);
    const Problem problem = problem_from(text, random_working_day(seed, text, std::array{GetParam()}));
    const Optimum optimum = best_working_days(problem);
    if (optimum.missing > 0) continue;
    EXPECT_LE(bound(problem, options).lower_bound.value(), optimum.cost + 1e-5) << "seed " << seed;
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, EachWorkingDayRule, ::testing::ValuesIn(working_day_rules),
                         [](const auto& rule) { return std::string(name_of(rule.param)); });

TEST(WorkingDayRules, SearchFindsTheOptimumOfAMix) {
  for (int seed = 0; seed < 40; ++seed) {
    const std::string text = random_problem(7000 + seed, 3, 3, {.reloads = seed % 5 == 0});
    meets_brute_force(seed, text, random_working_day(seed, text));
  }
}

/// Every older rule turns up beside those of the working day.
io::ProblemFile wild_mix(int seed, int customers) {
  const std::string text = random_problem(seed, customers, seed % 5 == 0 ? 16 : 6,
                                          {.reloads = seed % 4 == 1, .zones = seed % 8 == 2, .partly = seed % 16 == 2});
  Changes settings = seed % 3 == 0 ? Changes() : random_rules(seed, text);
  for (const Changes& more : {seed % 2 == 0 ? Changes() : random_calendar(seed, text), random_working_day(seed, text)})
    settings.insert(settings.end(), more.begin(), more.end());
  if (seed % 7 == 0) settings.emplace_back("balance.vehicles=1");
  if (seed % 11 == 0) settings.emplace_back("rules.fewest_vehicles=true");
  return io::parse_problem(text, "", {.settings = settings}, io::KeepJson::yes);
}

TEST(WorkingDayRules, HoldBesideEveryOtherRuleAndSurviveAWorkbook) {
  double served = 0;
  std::ptrdiff_t nights = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const io::ProblemFile file = wild_mix(seed, 20);
    const Plan plan = io::parse_plan(io::format_plan(plan_for(file.problem, 400, 1 + seed % 2), file.problem));
    EXPECT_TRUE(check::check(problem_from(io::format_workbook(file.json)), plan).valid());
    served += share_served(file.problem, plan) / 60;
    nights += std::ranges::count(plan.routes, true, &PlannedRoute::overnight);
  }
  EXPECT_GT(served, 0.7);
  EXPECT_GT(nights, 20);
}

TEST(WorkingDayRules, HoldAfterAFreezeAndInARollingHorizon) {
  SolveOptions options;
  options.iterations = 150;
  options.threads = 1;
  int away = 0;
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = wild_mix(seed, 12).problem;
    const Plan old = plan_for(problem, 150);
    const auto night = std::ranges::find(old.routes, true, &PlannedRoute::overnight);
    away += night != old.routes.end() ? 1 : 0;
    ReplanOptions replanning;
    replanning.frozen_days = night != old.routes.end() ? night->day + 1 : problem.horizon().days / 2;
    EXPECT_TRUE(check::check(problem, replan(problem, old, replanning, options).plan).valid());
    RollOptions rolling;
    rolling.plan_days = 3;
    rolling.commit_days = 1 + seed % 2;
    EXPECT_TRUE(check::check(problem, roll(problem, rolling, options).plan).valid());
  }
  EXPECT_GT(away, 3);
}

}  // namespace
}  // namespace rondo::testing
