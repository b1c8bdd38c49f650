#include <fmt/format.h>
#include <gmock/gmock.h>

#include <clocale>
#include <locale>

#include "base/error.hpp"
#include "compact/methods.hpp"
#include "compact/milp/formulation.hpp"
#include "generate/generators.hpp"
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

/// Each method must prove the optimum. The seed picks the inequalities and Benders' style. Benders is not asked where a
/// rule ties the days together, and the undirected formulation only where the problem is known to be reversible.
void expect_proofs(const Problem& problem, const Optimum& optimum, int seed, const std::string& label,
                   bool is_reversible = false) {
  compact::Choices choices{.benders = static_cast<compact::BendersStyle>(seed % 2)};
  for (std::size_t bit = 0; bit < choices.left_out.size(); ++bit)
    choices.left_out[bit] = seed % 3 != 0 && (seed * 37 >> bit) % 2 == 1;
  std::vector<SolveOptions> all;
  if (compact::has_cp()) all.push_back(by_model(Method::cp));
  using enum Feature;
  if (names_in_use(problem, {same_driver, time_spread, time_band, per_horizon}).empty())
    all.push_back(by_model(Method::benders, choices));
  for (const Formulation formulation :
       {Formulation::mtz, Formulation::load, Formulation::directed_cut, Formulation::undirected_cut}) {
    choices.formulation = formulation;
    const bool suits = is_reversible || compact::formulation_for(problem, {}) == formulation;
    if (formulation != Formulation::undirected_cut || suits) all.push_back(by_model(Method::milp, choices));
  }
  for (int index = 0; const SolveOptions& options : all)
    expect_proof(problem, options, optimum, fmt::format("seed {}, method {}: {}", seed, index++, label));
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
    expect_proofs(problem, brute_force(problem), seed, text);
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
    expect_proofs(problem, best_whole_plan(problem), seed, rule, true);
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, CompactModels, ::testing::Range(0, 3));

/// Each kind of vehicle serves one diagonal of a square, so one of them must make two routes.
TEST(Compact, EveryModelAvoidsACrossingThatWouldPay) {
  const std::string text = R"({"horizon": {"days": 1}, "depots": [{"id": "base", "x": 0, "y": 0}],
    "vehicles": [{"id": "van", "count": 2}, {"id": "truck", "count": 2}],
    "customers": [{"id": "a", "x": 20, "y": 20, "vehicles": ["van"]}, {"id": "b", "x": 30, "y": 30, "vehicles": ["van"]},
      {"id": "c", "x": 20, "y": 30, "vehicles": ["truck"]}, {"id": "d", "x": 30, "y": 20, "vehicles": ["truck"]}]})";
  const Problem problem = problem_from(text, {"rules.no_crossings=true"});
  const Optimum optimum = best_whole_plan(problem);
  ASSERT_GT(optimum.cost, brute_force(problem_from(text)).cost + 1);
  expect_proofs(problem, optimum, 0, "a square", true);
}

TEST(Compact, AnyStopLeavesTheStartAndAValidBound) {
  const Problem problem = plain_problem(7, 1);
  const Plan best = solve(problem, by_model(Method::exact)).plan;
  for (const Method method : {Method::milp, Method::benders, compact::has_cp() ? Method::cp : Method::milp}) {
    expect_sound_stops(problem, method, 1000, 4, best.cost);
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

struct DecimalComma : std::numpunct<char> {
  char do_decimal_point() const override { return ','; }
  char do_thousands_sep() const override { return '.'; }
  std::string do_grouping() const override { return "\3"; }
};

/// The C locale changes too, on a machine that has a German one.
TEST(ModelFile, IsTheSameUnderADecimalComma) {
  const Problem problem = plain_problem(4, 0, {"customers.*.windows=[[9.5, 1900]]"});
  const auto files = [&] {
    return format_model(problem, {}, ModelFormat::lp) + format_model(problem, {}, ModelFormat::mps);
  };
  const std::string plain = files();
  EXPECT_THAT(plain, ::testing::AllOf(HasSubstr("NAME rondo FREE\n"), ::testing::ContainsRegex("[0-9]\\.[0-9]")));
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new DecimalComma));
  std::setlocale(LC_NUMERIC, "de_DE.UTF-8");
  const std::string with_comma = files();
  std::locale::global(before);
  EXPECT_EQ(with_comma, plain);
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

}  // namespace
}  // namespace rondo::testing
