#include "rounds/first_plan.hpp"

#include <algorithm>

#include "check/checker.hpp"
#include "check/timing.hpp"
#include "rounds/master/edits.hpp"
#include "rounds/master/fold.hpp"
#include "rounds/master/usual.hpp"
#include "rounds/replan.hpp"
#include "rounds/stages/holds.hpp"

namespace rondo {
namespace {

/// These shares of the budget are kept for the dates: where they are disturbed, and where they may need mending.
constexpr double disturbed_share = 0.3;
constexpr double mending_share = 0.05;
/// With a bound, the plan gets this share.
constexpr double planning_share = 0.5;

void give_master(const Problem& problem, Skips skips, Plan& plan) {
  plan.master = fold(problem, plan, with_room_for(problem, std::nullopt), skips);
  note_strays(problem, plan);
}

/// Lays the problem's own dates over a plan that was made without them, and declines what is over a cover limit.
Solved on_dates(const Problem& problem, Solved first, const SolveOptions& options) {
  Solved solved = replan(problem, first.plan, {}, options);
  solved.plan.changes.reset();
  solved.iterations += first.iterations;
  std::tie(solved.unbalanced, solved.untidied) = std::pair(std::move(first.unbalanced), first.untidied);
  return solved;
}

}  // namespace

Solved first_plan(const Problem& problem, const SolveOptions& options) {
  const Time start = now();
  const Horizon& horizon = problem.horizon();
  const std::span customers = problem.customers();
  const bool is_search = options.method == Method::search;
  const Master frame = has_rounds(problem) ? with_room_for(problem, std::nullopt) : Master();
  const auto is_in_cycle = [&](const Customer& own) { return horizon.start && fits_cycle(own, frame, horizon); };
  const auto bends = [&](const Customer& own) { return own.flexibility.any() && is_in_cycle(own); };
  const bool has_limit =
      std::ranges::any_of(customers, [](const Customer& own) { return own.flexibility.cover_limit.has_value(); });
  const bool keeps_rounds = is_search && std::ranges::any_of(customers, bends);
  const bool has_dates = (keeps_rounds && is_disturbed(problem)) || (is_search && has_limit);
  if (!has_dates && (!keeps_rounds || options.bound)) {
    Solved solved = solve(problem, options);
    add_master(problem, solved.plan);
    return solved;
  }

  // Visits outside the cycle may have taken room from it, and a short horizon may not have shown all of it.
  const bool may_lack = !std::ranges::all_of(customers, is_in_cycle) || horizon.days < frame.days;
  SolveOptions first = part_of(options, (options.bound ? planning_share : 1) * (1 - (has_dates  ? disturbed_share
                                                                                     : may_lack ? mending_share
                                                                                                : 0)));
  first.bound = false;
  Solved solved = keeps_rounds ? solve(Problem(undisturbed(problem, frame)), first) : solve(problem, first);
  if (has_rounds(problem)) give_master(problem, Skips::for_want_of_room, solved.plan);
  if (has_dates || (may_lack && (solved.plan.status == Status::partial || horizon.days < frame.days))) {
    const SolveOptions rest = rest_of(options, start, solved.iterations);
    return on_dates(problem, std::move(solved), rest);
  }
  solved.plan.is_costed = false;
  if (!solved.plan.exceptions) solved.plan.exceptions.emplace();
  solved.plan = check::complete(problem, std::move(solved.plan));
  check::require_valid(problem, solved.plan);
  return solved;
}

void add_master(const Problem& problem, Plan& plan) {
  if (has_rounds(problem))
    give_master(problem, is_disturbed(problem) ? Skips::by_chance : Skips::for_want_of_room, plan);
}

Solved todays_plan(const Problem& problem, std::span<const TodaysRound> rounds, SolveOptions options) {
  ProblemData data = has_rounds(problem) ? undisturbed(problem, with_room_for(problem, std::nullopt)) : problem.data();
  for (const auto& [index, days, driver] : rounds) {
    Customer& customer = data.customers[index];
    customer.visits.days &= days;
    customer.flexibility = {};
    if (!driver.empty() && problem.may_serve(problem.find_vehicle(driver).value(), customer))
      customer.vehicles = {driver};
  }
  options.method = Method::search;
  options.bound = options.finds_reasons = false;
  options.progress = nullptr;
  return solve(Problem(std::move(data)), options);
}

}  // namespace rondo
