// Refuses the problems that a compact model cannot express, or that would make it too large.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "compact/data/support.hpp"
#include "compact/methods.hpp"
#include "compact/milp/formulation.hpp"
#include "compact/zones/moves.hpp"

namespace rondo::compact {
namespace {

/// By target. A model's size is its arcs, and its pairs of legs and of visits that a rule ties together.
constexpr std::array<double, 4> most_size{100'000, 40'000, 40'000, 1'000'000};
constexpr std::array<std::string_view, 4> target_names{"--method milp", "--method cp", "--method benders",
                                                       "--formulation"};

double count_pairs(const Problem& problem, std::span<const Access> access) {
  double pairs = 0;
  for (Day day = 0; day < problem.horizon().days && problem.rules().no_crossings; ++day) {
    const auto customers =
        std::ranges::count_if(access, [&](const Access& own) { return own.possible() && own.days[day]; });
    // Of the three ways to pair four points, at most one crosses.
    pairs += std::pow(static_cast<double>(customers), 4) / 24;
  }
  for (auto own = access.begin(); const Customer& customer : problem.customers())
    pairs += std::pow(static_cast<double>(own++->days.count()), 2) / 2 * (customer.is_spaced() ? 1 : 0);
  return pairs;
}

}  // namespace

void check_fit(const Problem& problem, std::span<const Access> access, const Choices& choices, Target target) {
  const std::string name(target_names[static_cast<int>(target)]);
  if (target == Target::cp && !has_cp())
    throw InputError(
        name, "this build of Rondo is without Gecode; install libgecode-dev and build again, or use --method milp");
  if (target == Target::milp && problem.is_zoned()) {
    if (choices.formulation)
      require_support(problem, "--formulation", support_of(Formulation::load), "leave the flag out");
    if (std::ranges::count(choices.left_out, true) > 0)
      throw InputError("--without", "does not apply to the model for supply_points; leave the flag out");
    const MoveNetwork network(problem, access);
    return;
  }
  // Every formulation with arcs has the same support, and Benders hands its days to one of them.
  require_support(problem, name, target == Target::cp ? cp_support() : support_of(Formulation::load));
  if (target == Target::benders) require_support(problem, name, benders_support(), "use --method milp or cp");

  const bool is_linear = target == Target::milp || target == Target::file;
  const Formulation formulation = is_linear ? formulation_for(problem, choices) : Formulation::load;
  const bool by_vehicle = is_by_vehicle(problem, formulation);
  // The tables have room for every pair of customers, whether or not they share a day.
  const double room = std::pow(static_cast<double>(access.size()), 2) * problem.horizon().days / 4;
  const double size = std::max(room, Instance::count_arcs(problem, access, by_vehicle)) + count_pairs(problem, access);
  if (size > most_size[static_cast<int>(target)]) {
    throw InputError(
        name,
        fmt::format("the model would have about {:.0f} arcs and pairs, but may have {:.0f}; use --method exact, or "
                    "--method search with --bound",
                    size, most_size[static_cast<int>(target)]));
  }
  const Instance instance(problem, access, by_vehicle);
  if (formulation != Formulation::undirected_cut) return;
  constexpr const char* flag = "--formulation undirected-cut";
  const std::string remedy = "use --formulation directed-cut or load";
  require_support(problem, flag, support_of(formulation), remedy);
  if (!instance.is_reversible())
    throw InputError(flag, "cannot plan with legs or depots that differ by direction; " + remedy);
}

}  // namespace rondo::compact
