// Solves a formulation with Cbc, or hands it to another solver and takes the answer back.
#include <fmt/core.h>

#include <cmath>

#include "base/error.hpp"
#include "compact/fit.hpp"
#include "compact/methods.hpp"
#include "compact/standing.hpp"
#include "lp/mip.hpp"

namespace rondo::compact {
namespace {

/// Solution files have as few as six digits.
constexpr double file_tolerance = 1e-4;

struct Formulated {
  Formulated(const Problem& problem, std::span<const Access> access, const Choices& choices, bool stands_alone)
      : setting(problem, access, is_by_vehicle(problem, formulation_for(problem, choices))),
        program(setting, choices, formulation_for(problem, choices)) {
    formulate(program, stands_alone);
  }

  Setting setting;
  Program program;
};

}  // namespace

Proof solve_milp(const Problem& problem, std::span<const Access> access, const Options& options) {
  Formulated formulated(problem, access, options.choices, false);
  Program& program = formulated.program;
  Standing standing(options);
  standing.raise(formulated.setting.simple_bound());
  standing.raise(cut_root(program, options.deadline));
  lp::MipOptions settings{.deadline = options.deadline,
                          .progress = [&](double /*cost*/, double bound) { standing.raise(bound); }};
  settings.separate = [&](std::span<const double> values) { return find_cuts(program, values); };
  settings.needs_cuts = is_cut_based(program.formulation);
  // Cbc may let a solution with subtours through. Then its cuts join the model, and it starts again.
  while (!standing.is_settled() && !options.deadline.passed()) {
    settings.cutoff = standing.cutoff();
    const lp::MipResult result = lp::solve_mip(program.model, settings);
    const std::vector<lp::Row> cuts = result.values ? find_subtours(program, *result.values) : std::vector<lp::Row>();
    if (result.values && cuts.empty())
      standing.offer(realise(formulated.setting, read_sketch(program, *result.values)));
    standing.raise(result.bound);
    if (cuts.empty()) break;
    for (const lp::Row& cut : cuts) program.model.add(cut);
  }
  return std::move(standing).proof(fmt::format("the {} formulation", name_of(program.formulation)));
}

double linear_bound(const Problem& problem, std::span<const Access> access, const Choices& choices,
                    const Deadline& deadline) {
  Formulated formulated(problem, access, choices, false);
  return cut_root(formulated.program, deadline);
}

lp::Model standalone_model(const Problem& problem, std::span<const Access> access, const Choices& choices) {
  Formulated formulated(problem, access, choices, true);
  double lost = 0;
  for (auto own = access.begin(); const Customer& customer : problem.customers())
    lost += own++->possible() ? 0 : customer.penalty.value_or(Cost(0)).value();
  // Not every reader takes a constant in the objective.
  formulated.program.set_objective(lost * formulated.program.variable({"always", "one"}, 1, 1));
  return std::move(formulated.program.model);
}

Proof read_solution(const Problem& problem, std::span<const Access> access, const Choices& choices,
                    const std::map<std::string, double>& values) {
  const Formulated formulated(problem, access, choices, true);
  const lp::Model& model = formulated.program.model;
  constexpr const char* remedy =
      "give the same problem, flags and formulation as for the model, and a solution that is feasible";
  std::vector<double> solution;
  for (const lp::Variable& variable : model.variables) {
    const auto found = values.find(variable.name);
    const double value = solution.emplace_back(found != values.end() ? found->second : 0);
    if (variable.integer && std::abs(value - std::round(value)) > file_tolerance)
      throw InputError(variable.name,
                       fmt::format("is {}, which is not a whole number; solve the model, not its relaxation", value));
  }
  for (const lp::Row& row : model.rows) {
    double size = 1;
    for (const lp::Term term : row.terms) size += std::abs(term.value * solution[term.index]);
    if (lp::breach(row, solution) > file_tolerance * size)
      throw InputError("", fmt::format("the values break the row {}; {}", row.name, remedy));
  }
  std::optional<Realised> plan = realise(formulated.setting, read_sketch(formulated.program, solution));
  if (!plan)
    throw InputError("",
                     "the routes keep the rules only within the solver's tolerance; solve again with a tighter one");
  return {Cost(0), false, "another solver", {}, std::move(plan->routes), Cost(plan->cost)};
}

}  // namespace rondo::compact
