#include "compact/milp/solve.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/error.hpp"
#include "compact/milp/formulation.hpp"
#include "lp/mip.hpp"
#include "routing/incumbent.hpp"

namespace rondo::compact {
namespace {

/// Solution files have as few as six digits.
constexpr double file_tolerance = 1e-4;
/// The day's length is the big M of the rows for times. With more steps in a day than this, they are delicate.
constexpr double delicate_steps = 1e3;

struct Formulated {
  Formulated(const Problem& problem, std::span<const Access> access, const Choices& choices, bool stands_alone)
      : instance(problem, access, is_by_vehicle(problem, formulation_for(problem, choices))),
        program(instance, choices, formulation_for(problem, choices)) {
    program.stands_alone = stands_alone;
    formulate(program);
  }

  Instance instance;
  Program program;
};

}  // namespace

Proof solve_milp(const Problem& problem, std::span<const Access> access, const Options& options) {
  Formulated formulated(problem, access, options.choices, false);
  Program& program = formulated.program;
  Incumbent incumbent(options);
  incumbent.raise(formulated.instance.simple_bound());
  incumbent.raise(cut_root(program, options.deadline));
  lp::MipOptions settings{.deadline = options.deadline,
                          .progress = [&](double /*cost*/, double bound) { incumbent.raise(bound); }};
  settings.separate = [&](std::span<const double> values) { return find_cuts(program, values); };
  settings.is_delicate = formulated.instance.steps_in_a_day() > delicate_steps;
  settings.needs_cuts = is_cut_based(program.formulation);
  // Cbc may let a solution with subtours through, and the rounded loads one that is slightly too heavy. Then its cuts
  // join the model, and Cbc starts again.
  while (!incumbent.is_settled() && !options.deadline.passed()) {
    settings.cutoff = incumbent.cutoff();
    const lp::MipResult result = lp::solve_mip(program.model, settings);
    std::vector<lp::Row> cuts = result.values ? find_subtours(program, *result.values) : std::vector<lp::Row>();
    if (result.values && cuts.empty()) cuts = find_overloads(program, *result.values);
    if (result.values && cuts.empty())
      offer(incumbent, realise(formulated.instance, read_sequences(program, *result.values)));
    incumbent.raise(result.bound);
    if (cuts.empty()) break;
    for (const lp::Row& cut : cuts) program.model.add(cut);
  }
  return std::move(incumbent).proof(fmt::format("the {} formulation", name_of(program.formulation)));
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
  formulated.program.set_objective(lost * formulated.program.variable({"always", "one"}, 1, 1, 1));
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
    if (lp::violation(row, solution) > file_tolerance * size)
      throw InputError("", fmt::format("the values break the row {}; {}", row.name, remedy));
  }
  std::optional<Realised> plan = realise(formulated.instance, read_sequences(formulated.program, solution));
  if (!plan)
    throw InputError("",
                     "the routes keep the rules only within the solver's tolerance; solve again with a tighter one");
  return {Cost(0), false, "another solver", {}, std::move(plan->routes), Cost(plan->cost)};
}

}  // namespace rondo::compact
