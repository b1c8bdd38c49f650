// The plain chain prices routes with code of its own, so it is held against the rules here.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "search/annealing/chain.hpp"
#include "search/plain/far_first.hpp"
#include "search/plain/plain_chain.hpp"
#include "support/problems.hpp"

namespace rondo::search {
namespace {

using testing::problem_from;

/// Gives a day on a map or on a grid, with limits on the load, the duration or both, by the seed.
std::string plain_problem(int seed, int count) {
  Random random(seed);
  const bool on_map = seed % 4 == 0;
  const auto place = [&] {
    const double x = random.unit();
    const double y = random.unit();
    return on_map ? fmt::format(R"("lat": {:.4f}, "lon": {:.4f})", 52 + y / 3, 5 + x / 2)
                  : fmt::format(R"("x": {:.0f}, "y": {:.0f})", 60 * x, 60 * y);
  };
  std::vector<std::string> customers;
  customers.reserve(count);
  for (int index = 0; index < count; ++index) {
    customers.push_back(
        fmt::format(R"({{"id": "c{}", {}, "service": {}, "demand": {}}})", index, place(), index % 7, 1 + index % 5));
  }
  constexpr std::array travel{"", "", R"("rounding": "nearest")", R"("rounding": "floor", "decimals": 1)"};
  constexpr std::array limits{R"("capacity": 30)", R"("max_duration": 260)", R"("capacity": 50, "max_duration": 260)"};
  return fmt::format(
      R"({{"horizon": {{"days": 1}}, "travel": {{{}}}, "depots": [{{"id": "base", {}}}], "customers": [{}],
          "vehicles": [{{"id": "van", "count": {}, {}, "speed_factor": {}, "service_factor": {},
                         "cost": {{"per_distance": 2, "per_minute": {}, "per_day": {}}}}}]}})",
      travel[seed % 4], place(), fmt::join(customers, ", "), count / 2, limits[seed % 3], seed % 5 == 1 ? 1.25 : 1,
      seed % 5 == 2 ? 1.5 : 1, seed % 7 < 3 ? 0.5 : 0, seed % 7 % 2 * 40);
}

SolutionSnapshot by_the_rules(const Instance& instance, const std::vector<StoredRoute>& routes) {
  AnnealingChain chain(instance, {.partition_crossover = false}, 0);
  chain.restart(routes);
  EXPECT_TRUE(chain.solution().feasible());
  EXPECT_EQ(chain.solution().missing(), 0);
  return chain.best();
}

TEST(PlainChain, KeepsTheRulesAndAgreesWithTheirPricesAtAnyTemperature) {
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = problem_from(plain_problem(seed, 80));
    const Instance instance(problem, assess_access(problem));
    const SolutionSnapshot first = by_the_rules(instance, far_first_routes(instance));
    ASSERT_TRUE(is_plain_day(instance, first));
    const Atlas atlas(instance, first);
    std::vector<Atlas::Path> paths = atlas.paths_of(first);
    paths.resize(paths.size() + 2);
    PlainChain chain(atlas, seed);
    chain.assign(paths);
    const double services = first.objective.cost - atlas.rate() * chain.rings().price();
    double cost = 0;
    for (const double legs : {20.0, 1.0, 0.3, 0.02}) {
      const auto temperature = static_cast<float>(legs * instance.scales().leg_distance * atlas.scale());
      for (int steps = 0; steps < 1500;) steps += chain.walk(1500, temperature);
      cost = by_the_rules(instance, atlas.routes_of(chain.rings().paths())).objective.cost;
      EXPECT_NEAR(cost, services + atlas.rate() * chain.rings().price(), 1e-5 * cost);
    }
    EXPECT_LT(cost, first.objective.cost);
  }
}

TEST(PlainDay, IsNotOneWithAnyFurtherRule) {
  for (const char* const setting :
       {"customers.c1.penalty=5", "customers.c1.setup=5", "customers.c1.pickup=5", "vehicles.van.max_distance=500",
        "vehicles.van.cost.per_horizon=10", "rules.no_crossings=true", R"(customers.c1.windows=[[0,200]])"}) {
    const Problem problem = problem_from(plain_problem(3, 40), {setting});
    EXPECT_FALSE(is_plain_day(Instance(problem, assess_access(problem)), {})) << setting;
  }
  const Problem problem = problem_from(plain_problem(3, 40));
  EXPECT_TRUE(is_plain_day(Instance(problem, assess_access(problem)), {}));
}

TEST(PlainDay, ThreadsImproveItWithinTheFleetAndRepeatExactly) {
  // The load is 1,500, so all 50 vans must be full but for one more.
  const Problem problem = problem_from(plain_problem(3, 500), {"vehicles.van.count=51"});
  const Plan plan = testing::plan_for(problem, 30'000, 3);
  EXPECT_TRUE(plan.unserved.empty());
  EXPECT_LT(plan.cost.value(), 0.97 * testing::plan_for(problem, 1, 3).cost.value());
  EXPECT_EQ(plan.cost, testing::plan_for(problem, 30'000, 3).cost);
}

}  // namespace
}  // namespace rondo::search
