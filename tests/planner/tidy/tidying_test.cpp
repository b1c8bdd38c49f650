// Steady rounds and territories.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "planner/solve.hpp"
#include "planner/tidy/territories.hpp"
#include "planner/tidy/untidiness.hpp"
#include "support/problems.hpp"

namespace rondo {
namespace {

/// Four vans from one depot visit weekly, fortnightly and monthly customers at any time of day.
Problem mixed_rounds(const std::vector<std::string>& settings) {
  std::vector<std::string> customers;
  customers.reserve(120);
  for (int index = 0; index < 120; ++index) {
    const double radius = 4 * std::sqrt(index + 1);
    customers.push_back(
        fmt::format(R"({{"id": "c{}", "x": {:.2f}, "y": {:.2f}, "service": 40, "visits": {{"every": {}}}}})", index,
                    radius * std::cos(2.4 * index), radius * std::sin(2.4 * index), 7 << index % 3));
  }
  return testing::problem_from(fmt::format(R"({{"horizon": {{"days": 28}}, "depots": [{{"id": "base", "x": 0, "y": 0}}],
    "vehicles": [{{"id": "van", "count": 4, "days": ["mon", "tue", "wed"], "shift": [480, 1020]}}], "customers": [{}]}})",
                                           fmt::join(customers, ", ")),
                               settings);
}

Solved solve_briefly(const Problem& problem) {
  SolveOptions options;
  options.iterations = 30'000;
  options.threads = 1;
  return solve(problem, options);
}

TEST(Untidiness, CountsShiftedVisitsAndCustomersInAnothersArea) {
  const Problem problem = testing::problem_from(R"({"horizon": {"days": 15}, "depots": [{"id": "base", "x": 0, "y": 0}],
    "vehicles": [{"id": "van", "count": 2}], "customers": [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 9, "y": 0},
    {"id": "c", "x": 0, "y": 9}, {"id": "inside", "x": 2, "y": 2}, {"id": "outside", "x": 8, "y": 8}]})");
  const auto route = [](Day day, const char* vehicle, const std::vector<std::string>& ids, double start) {
    PlannedRoute made{day, vehicle, {}, {}, {}, {}};
    for (const std::string& id : ids) made.stops.push_back({id, {}, Minutes(start), {}});
    return made;
  };
  const Untidiness found(problem, std::vector{route(0, "van-1", {"a", "b", "c"}, 500), route(7, "van-1", {"a"}, 590),
                                              route(14, "van-1", {"a"}, 681), route(1, "van-1", {"b"}, 900),
                                              route(0, "van-2", {"inside", "outside"}, 500)});
  EXPECT_EQ(found.shifted, 0.5);
  EXPECT_EQ(found.intruding, 0.2);
}

TEST(Tidying, SteadyRoundsKeepTheirTimesAtASmallPrice) {
  const Problem problem = mixed_rounds({"tidy.steady=1"});
  const Solved solved = solve_briefly(problem);
  const Untidied plain = solved.untidied.value();
  EXPECT_EQ(solved.plan.status, Status::feasible);
  EXPECT_GT(plain.untidiness.shifted, 0.2);
  EXPECT_LT(Untidiness(problem, solved.plan.routes).shifted, 0.1);
  EXPECT_LT(solved.plan.cost.value(), 1.1 * plain.cost.value());
}

TEST(Tidying, TerritoriesDoNotOverlap) {
  const Problem problem = mixed_rounds({});
  std::vector<PlannedRoute> routes = testing::plan_for(problem).routes;
  for (PlannedRoute& route : routes)
    route.vehicle = problem.vehicles()[(problem.find_vehicle(route.vehicle).value() + route.day % 7) % 4].name;
  ASSERT_GT(Untidiness(problem, routes).intruding, 0.2);
  const std::vector<int> owners = draw_territories(problem, routes);
  std::vector<PlannedRoute> calls;
  for (std::size_t index = 0; index < owners.size(); ++index) {
    calls.emplace_back().vehicle = problem.vehicles()[owners[index]].name;
    calls.back().stops.push_back({problem.customers()[index].id, {}, Minutes(0), {}});
  }
  EXPECT_GE(std::set(owners.begin(), owners.end()).size(), 3);
  EXPECT_EQ(Untidiness(problem, calls).intruding, 0);
}

TEST(Tidying, APlanWithTerritoriesLeavesFewCustomersInAnothersArea) {
  const Problem problem = mixed_rounds({"tidy.territories=1"});
  const Solved solved = solve_briefly(problem);
  EXPECT_EQ(solved.plan.status, Status::feasible);
  EXPECT_GT(solved.untidied.value().untidiness.intruding, 0.1);
  EXPECT_LT(Untidiness(problem, solved.plan.routes).intruding, 0.1);
}

}  // namespace
}  // namespace rondo
