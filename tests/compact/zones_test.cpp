#include <fmt/core.h>
#include <gmock/gmock.h>

#include "base/error.hpp"
#include "support/problems.hpp"
#include "support/proofs.hpp"

namespace rondo::testing {
namespace {

SolveOptions zoned_milp() {
  SolveOptions options;
  options.method = Method::milp;
  options.cold = true;
  options.threads = 1;
  return options;
}

/// A vehicle that has served a is at the second supply point at 20, long before it opens.
constexpr const char* two_zones = R"({"horizon": {"days": 1},
  "vehicles": [{"id": "van", "count": 2, "start": null, "end": null, "capacity": 1, "cost": {"per_day": 500}}],
  "supply_points": [{"id": "s", "x": 0, "y": 0, "opens": 0}, {"id": "t", "x": 20, "y": 0, "opens": 300, "max_wait": 10}],
  "customers": [{"id": "a", "x": 10, "y": 0, "demand": 1, "supply_point": "s", "windows": [[0, 400]]},
                {"id": "b", "x": 30, "y": 0, "demand": 1, "supply_point": "t"},
                {"id": "c", "x": 0, "y": 150, "supply_point": "s", "penalty": 1}]})";

TEST(ZonedMilp, AVehicleWaitsOnlyAtAStation) {
  const auto expect = [](double cost, const std::vector<std::string>& settings) {
    expect_proof(solve(problem_from(two_zones, settings), zoned_milp()).plan, {0, cost}, fmt::format("{}", cost));
  };
  expect(1021, {});
  expect(531, {"supply_points.t.max_wait=280"});
  expect(541, {R"(waiting_stations=[{"id": "w", "x": 25, "y": 0}])"});
  expect(1021, {"supply_points.t.max_wait=280", "customers.b.supply_point=s", "customers.b.x=-10"});
}

/// Brute force tries no trip without a customer and no station on the way from the depot, so the model may beat it.
TEST(ZonedMilp, AgreesWithBruteForce) {
  int equal = 0;
  int beaten = 0;
  for (int seed = 0; seed < 150; ++seed) {
    const std::string text = random_problem(seed, 2 + seed % 4, 1, {.zones = true});
    const Problem problem = problem_from(text, {"vehicles.*.break=null", "vehicles.*.max_duration=null",
                                                "vehicles.*.max_distance=null", "vehicles.*.cost.per_minute=0"});
    const Optimum optimum = brute_force(problem);
    if (bound(problem, zoned_milp()).lower_bound == Cost::unlimited()) {
      EXPECT_GT(optimum.missing, 0) << text;
      continue;
    }
    const Plan plan = solve(problem, zoned_milp()).plan;
    ASSERT_EQ(plan.status, Status::optimal) << text;
    const bool is_better = optimum.missing > 0 || plan.cost.value() < optimum.cost - 1e-4;
    ++(is_better ? beaten : equal);
    if (!is_better) expect_proof(plan, optimum, text);
  }
  EXPECT_GT(equal, 40);
  EXPECT_LT(beaten, equal / 4);
}

TEST(ZonedMilp, RefusesByNameWhatItDoesNotSupport) {
  for (const auto& refused :
       {std::pair("vehicles.*.max_duration=900", "max_duration"), std::pair("horizon.days=2", "day"),
        std::pair("customers.a.supply_point=null", "no supply_point")}) {
    EXPECT_THAT([&] { solve(problem_from(two_zones, {refused.first}), zoned_milp()); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(refused.second)));
  }
}

}  // namespace
}  // namespace rondo::testing
