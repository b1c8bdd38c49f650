#include "planner/prove.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "compact/methods.hpp"
#include "exact/data/instance.hpp"
#include "exact/data/support.hpp"
#include "exact/methods.hpp"
#include "exact/zones/zone_bounds.hpp"

namespace rondo {
namespace {

Proof best_bound(const Problem& problem, std::span<const Access> access, const exact::Options& settings) {
  const std::optional<Proof> quick =
      exact::suits_zone_bounds(problem) ? exact::bound_by_flow(problem, access) : std::nullopt;
  if (!quick) return exact::branch_and_price(problem, access, settings);
  const std::optional<Proof> tight = exact::bound_by_trips(problem, access, settings.deadline);
  return tight && tight->lower_bound >= quick->lower_bound ? *tight : *quick;
}

Proof zone_bound(const Problem& problem, std::span<const Access> access, ZoneBound kind, const Deadline& deadline) {
  const bool is_quick = kind == ZoneBound::quick;
  std::optional<Proof> proof =
      is_quick ? exact::bound_by_flow(problem, access) : exact::bound_by_trips(problem, access, deadline);
  if (proof) return std::move(*proof);
  if (is_quick) throw InputError("--zones quick", "the flow would have too many arcs; leave the flag out");
  if (deadline.passed()) return {Cost(0), false, "zone trips", {}, {}, {}};
  throw InputError("--zones exact", "the zones have too many possible trips to list; use --zones quick");
}

void check_zones(const Problem& problem) {
  require_support(problem, "--zones", exact::zone_support().listed(), "leave the flag out");
  if (!exact::suits_zone_bounds(problem))
    throw InputError("--zones", "is for problems in which every customer has a supply_point; leave the flag out");
}

std::optional<compact::Target> target_of(Method method) {
  if (method == Method::milp) return compact::Target::milp;
  if (method == Method::cp) return compact::Target::cp;
  return method == Method::benders ? std::optional(compact::Target::benders) : std::nullopt;
}

Proof solve_day(const Problem& problem, std::span<const Access> access, const Deadline& deadline) {
  const ProofOptions settings{.deadline = deadline};
  return exact::Instance::relaxed(problem).empty() ? exact::branch_and_price(problem, access, {settings})
                                                   : compact::solve_milp(problem, access, {settings});
}

}  // namespace

void check_method(const Problem& problem, std::span<const Access> access, const SolveOptions& options) {
  if (options.zones && !proves(options.method)) check_zones(problem);
  if (const auto target = target_of(options.method)) compact::check_fit(problem, access, options.choices, *target);
  if (options.method != Method::exact && options.method != Method::columns) return;
  require_support(problem, fmt::format("--method {}", name_of(options.method)), exact::column_support(problem).modelled,
                  "use --bound for the search's plan with a lower bound");
}

bool keeps_all_rules(const Problem& problem, Method method) {
  return target_of(method) || exact::Instance::relaxed(problem).empty();
}

bool helps_bound(const Problem& problem, std::span<const Access> access) {
  return !exact::suits_zone_bounds(problem) && exact::Instance::can_hold(problem, access);
}

Proof prove(const Problem& problem, std::span<const Access> access, const SolveOptions& options,
            const ProofOptions& settings) {
  exact::Options by_columns{settings};
  by_columns.pruning = options.pruning;
  by_columns.switches = options.switches;
  const compact::Options by_model{settings, options.choices};
  switch (options.method) {
    case Method::exact:
      return exact::branch_and_price(problem, access, by_columns);
    case Method::columns:
      return exact::choose_among_columns(problem, access, by_columns);
    case Method::milp:
      return problem.is_zoned() ? compact::solve_zoned_milp(problem, access, settings)
                                : compact::solve_milp(problem, access, by_model);
    case Method::cp:
      return compact::solve_cp(problem, access, by_model);
    case Method::benders:
      return compact::solve_benders(problem, access, by_model, [&](const Problem& day, std::span<const Access> own) {
        return solve_day(day, own, settings.deadline);
      });
    default:
      return options.zones ? zone_bound(problem, access, *options.zones, settings.deadline)
                           : best_bound(problem, access, by_columns);
  }
}

}  // namespace rondo
