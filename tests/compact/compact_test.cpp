#include <fmt/format.h>
#include <gmock/gmock.h>

#include "base/error.hpp"
#include "compact/methods.hpp"
#include "generate/generators.hpp"
#include "io/solution_file.hpp"
#include "support/problems.hpp"
#include "support/proofs.hpp"
#include "support/whole_plans.hpp"

namespace rondo::testing {
namespace {

using compact::Formulation;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

SolveOptions by_model(Method method, compact::Choices choices = {}) {
  SolveOptions options;
  options.method = method;
  options.cold = true;
  options.threads = 1;
  options.choices = choices;
  return options;
}

/// Each method that takes the problem must prove its optimum. The seed picks the inequalities and Benders' style.
int expect_proofs(const Problem& problem, const Optimum& optimum, int seed, const std::string& label) {
  compact::Choices choices{.benders = static_cast<compact::BendersStyle>(seed % 2)};
  for (std::size_t bit = 0; bit < choices.left_out.size(); ++bit)
    choices.left_out[bit] = seed % 3 != 0 && (seed * 37 >> bit) % 2 == 1;
  std::vector<SolveOptions> all{by_model(Method::cp), by_model(Method::benders, choices)};
  for (const Formulation formulation :
       {Formulation::mtz, Formulation::load, Formulation::directed_cut, Formulation::undirected_cut}) {
    choices.formulation = formulation;
    all.push_back(by_model(Method::milp, choices));
  }
  int proved = 0;
  for (int index = 0; const SolveOptions& options : all) {
    try {
      expect_proof(solve(problem, options).plan, optimum, fmt::format("seed {}, method {}: {}", seed, index++, label));
      ++proved;
    } catch (const InputError& error) {
      const bool may_refuse = options.method == Method::benders ||
                              options.choices.formulation == Formulation::undirected_cut ||
                              (options.method == Method::cp && !compact::has_cp());
      EXPECT_TRUE(may_refuse) << error.what();
    }
  }
  return proved;
}

Problem plain_problem(int customers, int seed, const std::vector<std::string>& settings = {}) {
  const generate::PeriodicRecipe recipe{customers,
                                        2 + seed % 2,
                                        static_cast<generate::Patterns>(seed % 3),
                                        generate::Windows::none,
                                        2,
                                        static_cast<std::uint64_t>(seed)};
  auto json = generate::periodic(recipe);
  json["vehicles"][0]["capacity"] = 30 + 5 * customers;
  return problem_from(json.dump(), settings);
}

class CompactModels : public ::testing::TestWithParam<int> {};

TEST_P(CompactModels, MixedProblemsAgreeWithBruteForce) {
  for (int seed = 40 * GetParam(); seed < 40 * (GetParam() + 1); ++seed) {
    const std::string text = random_problem(seed, 2 + seed % 3, 3);
    const Problem problem = problem_from(text, {"vehicles.*.break=null"});
    EXPECT_GE(expect_proofs(problem, brute_force(problem), seed, text), 4);
  }
}

TEST_P(CompactModels, RulesAgreeWithBruteForce) {
  for (int seed = 40 * GetParam(); seed < 40 * (GetParam() + 1); ++seed) {
    const std::string text = random_problem(1000 + seed, 2 + seed % 3, 3);
    std::vector<std::string> settings = random_rules(seed, text);
    settings.insert(settings.end(), {"vehicles.*.break=null", "vehicles.*.cost.per_minute=0"});
    const Problem problem = problem_from(text, settings);
    expect_proofs(problem, best_whole_plan(problem), seed, fmt::format("{} {}", text, fmt::join(settings, " ")));
  }
}

TEST_P(CompactModels, SymmetricProblemsSuitAllFormulations) {
  for (int seed = 4 * GetParam(); seed < 4 * (GetParam() + 1); ++seed) {
    const std::string rule = std::array{"name=plain", "rules.no_crossings=true", "rules.same_driver=true",
                                        "vehicles.*.cost.per_horizon=90"}[seed % 4];
    const Problem problem = plain_problem(4, seed, {rule});
    EXPECT_GE(expect_proofs(problem, best_whole_plan(problem), seed, rule), compact::has_cp() ? 5 : 4);
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, CompactModels, ::testing::Range(0, 3));

TEST(Compact, AnyStopLeavesTheStartAndAValidBound) {
  const Problem problem = plain_problem(7, 1);
  const Plan best = solve(problem, by_model(Method::exact)).plan;
  for (const Method method : {Method::milp, Method::benders, compact::has_cp() ? Method::cp : Method::milp}) {
    for (int polls = 1; polls < 1000; polls *= 4) expect_sound_stop(problem, method, polls, best.cost);
  }
}

TEST(Compact, InequalitiesRaiseTheLinearBound) {
  const Problem problem = plain_problem(12, 0);
  const std::vector<Access> access = assess_access(problem);
  compact::Choices none{.formulation = Formulation::mtz};
  none.left_out.fill(true);
  const double plain = compact::linear_bound(problem, access, none);
  for (const auto inequality :
       {compact::Inequality::lifted_loads, compact::Inequality::two_cycles, compact::Inequality::subtours}) {
    compact::Choices one = none;
    one.left_out[static_cast<int>(inequality)] = false;
    EXPECT_GT(compact::linear_bound(problem, access, one), plain + 1) << static_cast<int>(inequality);
  }
}

TEST(Compact, RefusesByNameAndBySize) {
  const auto refused = [](const Problem& problem, Method method, compact::Choices choices, const char* words) {
    EXPECT_THAT([&] { solve(problem, by_model(method, choices)); }, ThrowsMessage<InputError>(HasSubstr(words)));
  };
  refused(plain_problem(4, 0, {R"(vehicles.*.break={"duration": 5, "window": [10, 20]})"}), Method::milp, {}, "break");
  refused(plain_problem(4, 0, {"rules.same_driver=true"}), Method::benders, {}, "same_driver");
  refused(plain_problem(4, 0, {"customers.*.windows=[[9, 900]]"}), Method::milp, {Formulation::undirected_cut},
          "windows");
  refused(plain_problem(900, 0), Method::milp, {}, "use --method exact");
  refused(plain_problem(2, 0, {"horizon.days=40", R"(customers.*.visits={"count": 9})"}), Method::milp, {}, "too many");
}

TEST(SolutionFile, TakesEachSolversForm) {
  const char* const xml = R"(<variables>
    <variable name="x_d1_a" index="0" value="1"/>
    <variable name="w_d1_a" index="1" value="12.5"/>)";
  for (const char* text :
       {"Model status\nOptimal\n# Columns 2\nx_d1_a 1\nw_d1_a 12.5\n# Dual solution values\nx_d1_a 7\n",
        "# Objective value = 3\r\nx_d1_a 1\r\nw_d1_a 1.25e+01\r\n",
        "Optimal - objective value 3\n 0 x_d1_a  1  4\n 7 w_d1_a  12.5  0\n",
        "objective value: 3\nx_d1_a  1 (obj:3)\nw_d1_a  12.5 (obj:0)\n", xml})
    EXPECT_EQ(io::parse_solution(text), (std::map<std::string, double>{{"x_d1_a", 1}, {"w_d1_a", 12.5}})) << text;
  EXPECT_THROW(io::parse_solution("Infeasible\n"), InputError);
}

}  // namespace
}  // namespace rondo::testing
