#include "bounds/route_bound.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "base/random.hpp"
#include "bounds/neighbour_bound.hpp"
#include "support/problems.hpp"
#include "support/units.hpp"
#include "support/whole_plans.hpp"
#include "support/working_days.hpp"

namespace rondo::testing {
namespace {

/// Holds both bounds to the optima of some problems, and sums them up.
struct BoundTally {
  void add(const Problem& problem, const Optimum& optimum, int seed) {
    const std::vector<Access> access = assess_access(problem);
    // A bound leaves out the customers that are impossible even alone.
    double lost = 0;
    for (std::size_t index = 0; index < access.size(); ++index) {
      if (access[index].possible()) continue;
      if (!problem.customers()[index].penalty) return;
      lost += problem.customers()[index].penalty->value();
    }
    const double by_routes = bounds::bound_by_routes(problem, access, {}, pooling).lower_bound.value();
    if (optimum.missing > 0) {
      refuted += by_routes == infinity ? 1 : 0;
      return;
    }
    const double by_neighbours = bounds::bound_by_neighbours(problem, access, {}).lower_bound.value();
    EXPECT_LE(by_routes + lost, optimum.cost * (1 + 1e-9)) << "seed " << seed;
    EXPECT_LE(by_neighbours + lost, optimum.cost * (1 + 1e-9)) << "seed " << seed;
    routes += by_routes;
    neighbours += by_neighbours;
    optima += optimum.cost - lost;
  }

  bounds::Pooling pooling = {};
  double routes = 0;
  double neighbours = 0;
  double optima = 0;
  int refuted = 0;
};

TEST(RouteBound, HoldsWithAnyMixOfFeaturesAndSometimesShowsThatThereIsNoPlan) {
  BoundTally tally;
  for (int seed = 0; seed < 300; ++seed) {
    const TripKinds trips{.reloads = seed % 5 == 1, .zones = seed % 5 == 2};
    const Problem problem =
        problem_from(random_problem(seed, trips.reloads || trips.zones ? 3 : 3 + seed % 3, 3, trips));
    tally.add(problem, brute_force(problem), seed);
  }
  EXPECT_GT(tally.routes, 0.7 * tally.optima);
  EXPECT_GT(tally.refuted, 5);
}

TEST(RouteBound, HoldsAndStaysCloseWithSmallJobsAtOneAddress) {
  BoundTally tally;
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    std::vector<std::string> jobs;
    for (int job = 0; job < 5; ++job) {
      const std::array drawn{random.below(3), random.below(9), random.between(1, 2), random.below(2) * 90};
      jobs.push_back(fmt::format(
          R"({{"id": "{}", "x": {}, "y": 20, "setup": {}, "visits": {{"count": {}}}, "service": {}, "demand": 1}})",
          job, 30 * drawn[0], drawn[1], drawn[2], drawn[3]));
    }
    const Problem problem = problem_from(fmt::format(
        R"({{"horizon": {{"days": 2}}, "depots": [{{"id": "base", "x": 0, "y": 0}}], "customers": [{}],
        "vehicles": [{{"id": "van", "count": 3, "capacity": 50, "shift": [0, 400], "cost": {{"per_minute": 1}}}}]}})",
        fmt::join(jobs, ",")));
    tally.add(problem, brute_force(problem), seed);
  }
  EXPECT_GT(tally.routes, 0.85 * tally.optima);
}

TEST(RouteBound, HoldsWithRulesBetweenRoutes) {
  BoundTally tally;
  for (int seed = 0; seed < 60; ++seed) {
    const std::string text = random_problem(seed, 3 + seed % 2, 3);
    std::vector<std::string> settings = random_rules(seed, text);
    settings.insert(settings.end(), {"vehicles.*.break=null", "vehicles.*.cost.per_minute=0"});
    const Problem problem = problem_from(text, settings);
    tally.add(problem, best_whole_plan(problem), seed);
  }
  EXPECT_GT(tally.routes, 0.7 * tally.optima);
}

TEST(RouteBound, HoldsAndIsNotTrivialUnderEachRuleOfTheWorkingDay) {
  for (int first = 0; const Feature rule : working_day_rules) {
    SCOPED_TRACE(name_of(rule));
    BoundTally tally;
    for (int seed = first; seed < first + (rule == Feature::nights ? 80 : 30); ++seed) {
      const std::string text = random_problem(seed, 3, 3, {.reloads = seed % 4 == 0});
      const Problem problem = problem_from(text, random_working_day(seed, text, std::array{rule}));
      tally.add(problem, best_working_days(problem), seed);
    }
    first += 80;
    EXPECT_GT(tally.routes, 0.55 * tally.optima);
    EXPECT_GT(tally.neighbours, 0.1 * tally.optima);
  }
}

TEST(RouteBound, HoldsUnderMixesOfThoseRules) {
  BoundTally tally;
  for (int seed = 0; seed < 150; ++seed) {
    const std::string text = random_problem(seed, 3, 3, {.reloads = seed % 4 == 0});
    const Problem problem = problem_from(text, random_working_day(seed, text));
    tally.add(problem, best_working_days(problem), seed);
  }
  EXPECT_GT(tally.routes, 0.5 * tally.optima);
}

TEST(RouteBound, HoldsWhenAllFleetsArePooled) {
  BoundTally tally{.pooling = {0, 0}};
  for (int seed = 0; seed < 150; ++seed) {
    const std::string text = random_problem(seed, 3, 3, {.reloads = seed % 4 == 0});
    const Problem problem = problem_from(text, random_working_day(seed, text));
    tally.add(problem, best_working_days(problem), seed);
    const Problem larger = problem_from(random_problem(seed, 5, 3));
    tally.add(larger, brute_force(larger), seed);
  }
  EXPECT_GT(tally.routes, 0.5 * tally.optima);
}

TEST(RouteBound, LetsNoHomeOfAPoolSendOutMoreThanItsOwnVehicles) {
  const Problem problem = problem_from(R"({"horizon": {"days": 1},
      "depots": [{"id": "near", "x": 0, "y": 0}, {"id": "far", "x": 110, "y": 0}],
      "vehicles": [{"id": "a", "start": "near", "capacity": 1}, {"id": "b", "start": "far", "capacity": 1, "count": 2}],
      "customers": [{"id": "p", "x": 10, "y": 0, "demand": 1}, {"id": "q", "x": 10, "y": 0, "demand": 1}]})");
  EXPECT_NEAR(bounds::bound_by_routes(problem, assess_access(problem), {}, {0, 0}).lower_bound.value(), 220, 0.1);
}

TEST(RouteBound, HoldsInAnyUnits) {
  for (int first = 0; const UnitFactors factors : unit_changes) {
    BoundTally tally;
    for (int seed = first; seed < first + 25; ++seed) {
      const Problem problem = problem_from(random_problem(seed, 4, 3), {"vehicles.*.break=null"});
      Optimum optimum = brute_force(problem);
      optimum.cost *= factors.price;
      tally.add(in_units(problem, factors), optimum, seed);
    }
    EXPECT_GT(tally.routes, 0.7 * tally.optima) << first;
    first += 25;
  }
}

TEST(RouteBound, HoldsForPlansWithHolidaysPastsAndExceptions) {
  double bounds = 0;
  double costs = 0;
  int with_exceptions = 0;
  for (int seed = 0; seed < 150; ++seed) {
    const std::string text = random_problem(seed, 3 + seed % 3, 12, {.reloads = seed % 4 == 1});
    const Problem problem = problem_from(text, random_calendar(seed, text));
    SolveOptions options;
    options.bound = true;
    options.iterations = 300;
    options.threads = 1;
    const Plan other = plan_for(problem, 600, 1, 7);
    if (other.status != Status::feasible || !other.exceptions || other.exceptions->empty()) continue;
    ++with_exceptions;
    // Without a plan to go by, this bound holds for every complete one.
    EXPECT_LE(bounds::bound_by_routes(problem, assess_access(problem), {}).lower_bound.value(),
              other.cost.value() + 1e-9)
        << seed;
    const Plan plan = solve(problem, options).plan;
    ASSERT_NE(plan.status, Status::infeasible) << seed;
    if (plan.status == Status::partial) continue;
    bounds += plan.lower_bound.value().value();
    costs += plan.cost.value();
  }
  EXPECT_GT(with_exceptions, 15);
  EXPECT_GT(bounds, 0.5 * costs);
}

/// Four weeks of one rep, with weekly, fortnightly and monthly customers in four towns.
Problem month_of_towns(const std::vector<std::string>& settings = {}) {
  Random random(1);
  std::vector<std::string> customers;
  customers.reserve(28);
  for (int index = 0; index < 28; ++index) {
    customers.push_back(fmt::format(R"({{"id": "c{}", "x": {}, "y": {}, "service": 60, "visits": {{"every": {}}}}})",
                                    index, (index % 2 == 0 ? 40 : -30) + random.between(-6, 6),
                                    (index % 4 < 2 ? 50 : -20) + random.between(-6, 6), 7 << (index % 3)));
  }
  return problem_from(
      fmt::format(R"({{"horizon": {{"days": 28, "start": "2027-01-04"}}, "depots": [{{"id": "home", "x": 0, "y": 0}}],
      "vehicles": [{{"id": "rep", "days": ["mon", "tue", "wed", "thu", "fri"], "shift": ["08:00", "17:00"],
                    "break": {{"duration": 30, "window": ["11:30", "13:30"]}}}}], "customers": [{}]}})",
                  fmt::join(customers, ", ")),
      settings);
}

TEST(RouteBound, IsCloseToTheBestPlanOfAMonth) {
  const std::vector<std::vector<std::string>> variants{
      {},
      {"rules.move_visits=2", "rules.skip_visits=true", "vehicles.*.days_off=[12]"},
      {"customers.*.last_visit=-3"},
      {R"(vehicles.*.nights={"max": 2, "cost": 20})"}};
  for (const std::vector<std::string>& settings : variants) {
    const Problem problem = month_of_towns(settings);
    const Plan plan = plan_for(problem, 20'000);
    ASSERT_EQ(plan.status, Status::feasible);
    const Proof proof =
        bounds::bound_by_routes(problem, assess_access(problem), {.start = plan.routes, .start_cost = plan.cost});
    EXPECT_THAT(proof.lower_bound.value() / plan.cost.value(), ::testing::AllOf(::testing::Gt(0.85), ::testing::Le(1)))
        << fmt::format("{}", fmt::join(settings, " "));
    EXPECT_TRUE(proof.finished);
  }
}

TEST(RouteBound, ProvesThatAMonthHasTooFewDays) {
  // The service alone would fit, and so would each customer.
  const Problem problem = month_of_towns({R"(vehicles.*.shift=["08:00", "12:40"])"});
  SolveOptions options;
  options.bound = true;
  options.iterations = 500;
  const Solved solved = solve(problem, options);
  EXPECT_EQ(solved.plan.status, Status::infeasible);
  EXPECT_EQ(solved.proof->method, "routes without days");
}

TEST(RouteBound, CountsTheDaysThatATownsPatternsCannotShare) {
  const Problem problem = problem_from(R"({"horizon": {"days": 4}, "depots": [{"id": "base", "x": 0, "y": 0}],
      "vehicles": [{"id": "van", "count": 2}], "customers": [
      {"id": "a", "x": 50, "y": 0, "visits": {"patterns": [[1, 3]]}},
      {"id": "b", "x": 50, "y": 0, "visits": {"patterns": [[2, 4], [1, 4]]}}]})");
  EXPECT_NEAR(bounds::bound_by_routes(problem, assess_access(problem), {}).lower_bound.value(), 300, 0.1);
}

TEST(RouteBound, IsValidAndNotFinishedWhereverItIsStopped) {
  const Problem problem = month_of_towns();
  const Cost cost = plan_for(problem, 20'000).cost;
  int useful = 0;
  for (int polls = 1, left = -1; left < 0; polls += 1 + polls / 3) {
    left = polls;
    const Proof proof = bounds::bound_by_routes(problem, assess_access(problem),
                                                {.deadline = {.cancelled = [&] { return --left < 0; }}});
    EXPECT_LE(proof.lower_bound, cost) << polls;
    EXPECT_EQ(proof.finished, left >= 0) << polls;
    useful += !proof.finished && proof.lower_bound.value() > 0.5 * cost.value() ? 1 : 0;
  }
  EXPECT_GT(useful, 0);
}

}  // namespace
}  // namespace rondo::testing
