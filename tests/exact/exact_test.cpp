#include <fmt/format.h>
#include <gmock/gmock.h>

#include "base/error.hpp"
#include "bounds/neighbour_bound.hpp"
#include "check/checker.hpp"
#include "exact/data/instance.hpp"
#include "exact/methods.hpp"
#include "exact/tree/polishing.hpp"
#include "generate/generators.hpp"
#include "support/problems.hpp"
#include "support/proofs.hpp"
#include "support/whole_plans.hpp"
#include "support/working_days.hpp"

namespace rondo::testing {
namespace {

using exact::Switches;
using ::testing::HasSubstr;

constexpr std::array all_switches{
    &Switches::aggregation,   &Switches::symmetry_breaking, &Switches::window_tightening, &Switches::heuristic_pricing,
    &Switches::bidirectional, &Switches::neighbourhoods,    &Switches::smoothing,         &Switches::subset_cuts,
    &Switches::capacity_cuts, &Switches::arc_fixing,        &Switches::strong_branching,  &Switches::diving};

/// All on; all off; and then by turns each one off alone, and on alone.
Switches switches_for(int turn) {
  Switches switches;
  const auto is_on = [&](int index) { return (turn % 2 == 0) != (turn >= 2 && index == turn / 2 % 13); };
  constexpr int labels_index = 5;
  for (int index = 0; index < std::ssize(all_switches); ++index)
    switches.*all_switches[index] = is_on(index < labels_index ? index : index + 1);
  switches.network = is_on(labels_index) ? exact::NetworkKind::tasks : exact::NetworkKind::parts;
  switches.sharing = static_cast<exact::Sharing>(turn / 2 % 3);
  return switches;
}

SolveOptions cold(Method method, int turn = 0) {
  SolveOptions options;
  options.method = method;
  options.cold = true;
  options.threads = 1 + turn % 3 / 2;
  options.switches = switches_for(turn);
  return options;
}

/// Small and tight enough to need cuts and branches. Two of three are symmetric, and the rest have day windows.
Problem crowded_problem(int seed, int customers) {
  using namespace generate;
  auto json = generate::periodic({customers, 2 + seed % 3, static_cast<Patterns>(seed / 3 % 3),
                                  static_cast<Windows>(seed / 9 % 3), 2, static_cast<std::uint64_t>(seed)});
  json["vehicles"][0]["capacity"] = 25 + 3 * customers + seed % 17;
  json["vehicles"][0]["max_duration"] = 700;
  for (int index = 0; auto& customer : json["customers"]) {
    if (seed % 3 != 1) continue;
    customer["demand"] = 8 + (seed + 7 * index) % 19;
    customer.erase("daily_demand");
    customer["visits"] = {{"first_day", 1 + index % 2}, {"last_day", 2 + index / 2 % 2}};
    ++index;
  }
  if (seed % 4 == 0) json["travel"]["rounding"] = "floor";
  return problem_from(json.dump());
}

class TinyProofs : public ::testing::TestWithParam<int> {};

TEST_P(TinyProofs, MixedProblemsAgreeWithBruteForce) {
  for (int seed = 100 * GetParam(); seed < 100 * (GetParam() + 1); ++seed) {
    const std::string text = random_problem(seed, 2 + seed % 4, 4);
    const Problem problem =
        problem_from(text, {"vehicles.*.break=null", seed % 2 == 0 ? "customers.*.skills=[]" : "name=x"});
    const Optimum optimum = brute_force(problem);
    for (const int turn : {0, 1, 2 + seed % 26})
      expect_proof(problem, cold(Method::exact, turn), optimum, fmt::format("seed {}, turn {}: {}", seed, turn, text));
  }
}

TEST_P(TinyProofs, CrowdedProblemsAgreeWithBruteForce) {
  for (int seed = 30 * GetParam(); seed < 30 * (GetParam() + 1); ++seed) {
    for (const int turn : {0, 1, 2 + seed % 26}) {
      // With nearly everything off, five customers can take a minute.
      const Problem problem = crowded_problem(seed, turn % 2 == 0 ? 5 : 3);
      expect_proof(solve(problem, cold(Method::exact, turn)).plan, brute_force(problem),
                   fmt::format("seed {}, turn {}", seed, turn));
    }
  }
}

TEST_P(TinyProofs, OneDriverAgreesWithBruteForce) {
  int dearer = 0;
  for (int seed = 20 * GetParam(); seed < 20 * (GetParam() + 1); ++seed) {
    const Problem free = crowded_problem(3 * seed + seed % 2 * 2, 5);
    ProblemData data = free.data();
    for (Customer& customer : data.customers) customer.same_driver = true;
    data.fleet.front().count = 2 + seed % 2;
    const Problem problem(std::move(data));
    const Optimum optimum = best_whole_plan(problem);
    dearer += seed % 2 == 0 && optimum > brute_force(free) ? 1 : 0;
    for (const int turn : {0, 2 + 2 * (seed % 13)})
      expect_proof(solve(problem, cold(Method::exact, turn)).plan, optimum,
                   fmt::format("seed {}, turn {}", seed, turn));
  }
  EXPECT_GT(dearer, 0);
}

TEST_P(TinyProofs, PickupsAgreeWithBruteForce) {
  for (int seed = 60 * GetParam(); seed < 60 * (GetParam() + 1); ++seed) {
    const std::string text = random_problem(seed, 3 + seed % 2, 2);
    std::vector<std::string> settings = random_working_day(seed, text, std::array{Feature::pickup});
    settings.emplace_back("vehicles.*.break=null");
    const Problem problem = problem_from(text, settings);
    const Optimum optimum = best_working_days(problem);
    for (const int turn : {0, 1, 2 + seed % 26})
      expect_proof(problem, cold(Method::exact, turn), optimum, fmt::format("seed {}, turn {}", seed, turn));
  }
}

/// Too large for brute force, but the trees are deep enough for a wrong cut or a wrong fixing to show.
TEST_P(TinyProofs, AccelerationsChangeNoOptimum) {
  for (int seed = 7 * GetParam(); seed < 7 * (GetParam() + 1); ++seed) {
    const Problem problem = crowded_problem(seed, 9);
    const Plan plain = solve(problem, cold(Method::exact, 2 * 10)).plan;
    ASSERT_TRUE(plain.status == Status::optimal || plain.status == Status::infeasible) << seed;
    const Optimum optimum{plain.status == Status::infeasible ? 1 : 0, plain.cost.value()};
    SolveOptions warm = cold(Method::exact);
    warm.cold = false;
    warm.iterations = 30;
    for (const SolveOptions& options : {warm, cold(Method::exact, 2 + 2 * (seed % 13))})
      expect_proof(solve(problem, options).plan, optimum, fmt::format("seed {}", seed));
  }
}

/// Without subset cuts, dives and probes, these trees have many nodes that keep some of their symmetries.
TEST_P(TinyProofs, MergingDaysInTheTreeChangesNoOptimum) {
  for (int seed = 2 + 9 * GetParam(); seed < 9 * (GetParam() + 1); seed += 3) {
    const Problem problem = crowded_problem(seed, seed % 2 == 0 ? 5 : 7);
    SolveOptions options = cold(Method::exact);
    options.switches.aggregation = false;
    const Plan plain = solve(problem, options).plan;
    const Optimum optimum =
        seed % 2 == 0 ? brute_force(problem) : Optimum{plain.status == Status::infeasible ? 1 : 0, plain.cost.value()};
    options = cold(Method::exact);
    options.switches.subset_cuts = options.switches.diving = options.switches.strong_branching = false;
    expect_proof(problem, options, optimum, fmt::format("seed {}", seed));
  }
}

/// Only probes choose the sums over all days. Without cuts and dives, they choose them often.
TEST_P(TinyProofs, BranchingOverAllDaysChangesNoOptimum) {
  for (int seed = 20 * GetParam(); seed < 20 * (GetParam() + 1); ++seed) {
    const Problem problem = crowded_problem(9 * seed + 3 + 3 * (seed % 2), 9);
    SolveOptions options = cold(Method::exact);
    options.switches.strong_branching = false;
    const Plan plain = solve(problem, options).plan;
    options = cold(Method::exact);
    options.switches.subset_cuts = options.switches.capacity_cuts = options.switches.diving = false;
    expect_proof(problem, options, {plain.status == Status::infeasible ? 1 : 0, plain.cost.value()},
                 fmt::format("seed {}", seed));
  }
}

TEST(Exact, ADiveThatLacksItsLastRouteIsRescued) {
  using namespace exact;
  int tried = 0;
  for (int seed = 0; seed < 12; ++seed) {
    const Problem problem = crowded_problem(seed, 5);
    const Plan best = solve(problem, cold(Method::exact)).plan;
    if (best.status != Status::optimal || best.routes.size() < 2) continue;
    const Instance whole(problem, assess_access(problem));
    Dive stuck{{}, from_plan(whole, best.routes), Domain(whole)};
    stuck.pinned.pop_back();
    const Options options;
    Incumbent incumbent(options, whole.cost_range());
    const Context context{whole, options, incumbent};
    Random random(seed);
    EXPECT_TRUE(context.offer(rescue(context, stuck, random))) << seed;
    EXPECT_GE(incumbent.cost(), best.cost.value() - 1e-4) << seed;
    ++tried;
  }
  EXPECT_GT(tried, 6);
}

/// These problems have day windows. Without cuts and dives, they are settled by branching.
TEST_P(TinyProofs, BranchingByDayChangesNoOptimum) {
  for (int seed = 1 + 24 * GetParam(); seed < 24 * (GetParam() + 1); seed += 3) {
    const Problem problem = crowded_problem(seed, seed % 2 == 0 ? 5 : 9);
    const Plan plain = solve(problem, cold(Method::exact)).plan;
    const Optimum optimum =
        seed % 2 == 0 ? brute_force(problem) : Optimum{plain.status == Status::infeasible ? 1 : 0, plain.cost.value()};
    SolveOptions options = cold(Method::exact);
    options.switches.branching = exact::Branching::by_day;
    options.switches.subset_cuts = options.switches.capacity_cuts = options.switches.diving = false;
    expect_proof(problem, options, optimum, fmt::format("seed {}", seed));
  }
}

TEST_P(TinyProofs, ColumnGenerationGivesTheBestPlanAndAValidAndCloseBound) {
  double bounds = 0;
  double optima = 0;
  for (int seed = 12 * GetParam(); seed < 12 * (GetParam() + 1); ++seed) {
    const Problem problem =
        seed % 2 == 0 ? crowded_problem(seed, 5) : problem_from(random_problem(seed, 4, 4), {"vehicles.*.break=null"});
    const Optimum optimum = brute_force(problem);
    if (optimum.missing > 0) continue;
    const Plan plan = solve(problem, cold(Method::columns)).plan;
    EXPECT_NEAR(plan.cost.value(), optimum.cost, 1e-4) << seed;
    ASSERT_TRUE(plan.lower_bound) << seed;
    EXPECT_LE(plan.lower_bound->value(), optimum.cost + 1e-4) << seed;
    bounds += plan.lower_bound->value();
    optima += optimum.cost;
  }
  EXPECT_GT(bounds, 0.9 * optima);
}

/// A part that frees one day of an optimal plan can neither beat it, nor fail to find it again.
TEST_P(TinyProofs, APartOfTheBestPlanHasItsRoutesAsItsOptimum) {
  using namespace exact;
  for (int seed = 30 * GetParam(); seed < 30 * (GetParam() + 1); ++seed) {
    const Problem problem =
        seed % 2 == 0 ? crowded_problem(seed, 5) : problem_from(random_problem(seed, 4, 4), {"vehicles.*.break=null"});
    const Plan best = solve(problem, cold(Method::exact)).plan;
    if (best.status != Status::optimal || best.routes.empty()) continue;
    const Instance whole(problem, assess_access(problem));
    std::vector<RoutePtr> routes = from_plan(whole, best.routes);
    double cost = plan_cost(whole, routes);
    const std::span freed =
        std::ranges::partition(routes, [day = routes.back()->day](const RoutePtr& route) { return route->day != day; });
    const std::span kept = std::span(routes).first(routes.size() - freed.size());
    for (const RoutePtr& route : kept) cost -= route->cost;
    Random random(seed);
    const Proof proof = solve_part(Instance(whole, opening_of(whole, kept, freed)), {}, random);
    EXPECT_NEAR(proof.cost.value(), cost, 1e-4) << seed;
  }
}

TEST_P(TinyProofs, RelaxedRulesGiveAValidBound) {
  double best_bounds = 0;
  double simple_bounds = 0;
  double optima = 0;
  for (int seed = 45 * GetParam(); seed < 45 * (GetParam() + 1); ++seed) {
    const TripKinds trips{.reloads = seed % 3 == 1, .zones = seed % 3 == 2};
    const std::string text = random_problem(seed, 2 + seed % 3, 3, trips);
    std::vector<std::string> settings = seed % 3 == 0 ? random_rules(seed, text) : std::vector<std::string>();
    if (!trips.reloads) settings.insert(settings.end(), {"vehicles.*.break=null", "vehicles.*.cost.per_minute=0"});
    const Problem problem = problem_from(text, settings);
    const Optimum optimum = seed % 3 == 0 ? best_whole_plan(problem) : brute_force(problem);
    if (optimum.missing > 0) continue;
    const double best = bound(problem, cold(Method::search)).lower_bound.value();
    const double simple = bounds::bound_by_neighbours(problem, assess_access(problem), {}).lower_bound.value();
    EXPECT_LE(best, optimum.cost + 1e-4) << "seed " << seed << ": " << text;
    EXPECT_LE(simple, optimum.cost + 1e-6) << seed;
    best_bounds += best;
    simple_bounds += simple;
    optima += optimum.cost;
  }
  EXPECT_GT(best_bounds, 0.55 * optima);
  EXPECT_GT(simple_bounds, 0.15 * optima);
}

INSTANTIATE_TEST_SUITE_P(Seeded, TinyProofs, ::testing::Range(0, 4));

TEST(Exact, AnyStopLeavesAPlanAndAValidBound) {
  const Problem problem = crowded_problem(2, 10);
  const Plan best = solve(problem, cold(Method::exact)).plan;
  ASSERT_EQ(best.status, Status::optimal);
  expect_sound_stops(problem, Method::exact, 3000, 2, best.cost);
}

/// Without cuts the root is seldom whole, so a proof needs a tree.
TEST(Exact, PruningDropsNodesAndKeepsTheirBound) {
  int pruned = 0;
  for (int seed = 0; seed < 8; ++seed) {
    const Problem problem = crowded_problem(seed, 7);
    SolveOptions options = cold(Method::exact);
    options.switches.subset_cuts = options.switches.capacity_cuts = false;
    const Proof whole = bound(problem, options);
    ASSERT_TRUE(whole.finished) << seed;
    options.pruning = 1;
    const Proof partial = bound(problem, options);
    EXPECT_LE(partial.lower_bound.value(), whole.lower_bound.value() + 1e-4) << seed;
    EXPECT_GE(partial.lower_bound.value(), 0.8 * whole.lower_bound.value()) << seed;
    pruned += !partial.finished && partial.lower_bound < whole.lower_bound ? 1 : 0;
  }
  EXPECT_GE(pruned, 2);
}

/// Here the first plan that it finds is seldom the best.
TEST(Exact, TinyPricesEndNoTreeEarly) {
  for (int seed = 0; seed < 8; ++seed) {
    const Problem problem = crowded_problem(seed, 7);
    ProblemData data = problem.data();
    data.fleet[0].rates.per_distance *= 1e-12;
    SolveOptions options = cold(Method::exact);
    options.switches.subset_cuts = options.switches.capacity_cuts = false;
    const double optimum = bound(problem, options).lower_bound.value();
    expect_proof(Problem(std::move(data)), options, {optimum == infinity ? 1 : 0, 1e-12 * optimum},
                 std::to_string(seed));
  }
}

TEST(Exact, WithoutMemoryForLabelsItProvesNothing) {
  const Problem problem = crowded_problem(2, 10);
  const Proof proof = exact::branch_and_price(problem, assess_access(problem), {{}, 5000});
  EXPECT_FALSE(proof.finished);
  EXPECT_GT(proof.lower_bound, Cost(0));
  EXPECT_LT(proof.lower_bound, solve(problem, cold(Method::exact)).plan.cost);
}

TEST(Exact, RefusesByNameWhatTheBoundRelaxes) {
  const Problem problem =
      problem_from(generate::periodic({.customers = 6, .vehicles = 2}).dump(), {"rules.same_driver=true"});
  EXPECT_THAT([&] { solve(problem, cold(Method::columns)); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("same_driver")));
  SolveOptions options;
  options.bound = true;
  options.iterations = 2000;
  const Solved solved = solve(problem, options);
  EXPECT_THAT(solved.proof->relaxed, ::testing::ElementsAre("same_driver"));
  EXPECT_GT(solved.plan.lower_bound->value(), 0.8 * solved.plan.cost.value());
}

}  // namespace
}  // namespace rondo::testing
