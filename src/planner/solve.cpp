#include "planner/solve.hpp"

#include <sched.h>

#include <algorithm>
#include <stdexcept>
#include <thread>

#include "check/checker.hpp"
#include "check/explain.hpp"
#include "model/reach.hpp"
#include "planner/bound.hpp"
#include "search/search.hpp"
#include "search/trips/decompose.hpp"

namespace rondo {
namespace {

int available_cores() {
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof(allowed), &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

/// What the customers that no vehicle can serve add to any plan.
Progress beyond_reach(const Problem& problem, std::span<const Access> access) {
  Progress lost;
  for (std::size_t index = 0; index < access.size(); ++index) {
    if (access[index].possible()) continue;
    const std::optional<Cost>& penalty = problem.customers()[index].penalty;
    lost.cost += penalty.value_or(Cost(0));
    lost.unserved += penalty ? 0 : 1;
  }
  return lost;
}

search::Options search_options(const SolveOptions& options, Time start, Progress lost) {
  search::Options result;
  result.budget.steps = options.iterations;
  result.stop_when_stalled = !options.time && !options.iterations;
  if (options.time || !options.iterations) {
    result.budget.deadline = after(start, options.time.value_or(SolveOptions::default_time).count());
  }
  result.threads = std::min(options.threads > 0 ? options.threads : available_cores(), limits::threads);
  result.seed = options.seed;
  result.parts = options.parts;
  result.spare_seconds_per_visit = options.spare_per_visit.count();
  result.cancelled = options.cancelled;
  if (options.progress) {
    result.progress = [&options, lost](Cost cost, int unserved) {
      options.progress({cost + lost.cost, unserved + lost.unserved});
    };
  }
  return result;
}

/// The first half of the budget ignores the balance. That shows what it costs, and how much work there is to share.
search::Result search_balanced(const Problem& problem, std::span<const Access> access, search::Options options,
                               std::optional<Unbalanced>& unbalanced) {
  search::Options first = options;
  first.budget = options.budget.part(0.5);
  search::Result plain = search::run(problem, access, first);
  if (options.ended()) return plain;
  unbalanced = {plain.cost, workload(problem, plain.routes)};

  if (options.budget.steps) *options.budget.steps -= plain.steps;
  options.start = plain.routes;
  options.shares = even_shares(problem, unbalanced->workload);
  search::Result result = search::run(problem, access, options);
  result.steps += plain.steps;
  result.tried_everyone = result.tried_everyone && plain.tried_everyone;
  return result;
}

}  // namespace

Solved solve(const Problem& problem, const SolveOptions& options) {
  const Time start = now();
  const std::vector<Access> access = assess_access(problem);
  const Progress lost = beyond_reach(problem, access);
  const search::Options settings = search_options(options, start, lost);
  std::optional<Unbalanced> unbalanced;
  search::Result found = options.method == Method::decompose ? search::decompose(problem, access, settings)
                         : problem.balance().wanted()        ? search_balanced(problem, access, settings, unbalanced)
                                                             : search::run(problem, access, settings);
  if (unbalanced) unbalanced->cost += lost.cost;

  Plan plan;
  plan.problem = problem.name();
  plan.cost = found.cost + lost.cost;
  plan.routes = std::move(found.routes);
  plan.unserved = check::explain_absences(problem, access, plan.routes, found.tried_everyone);
  const auto is_required = [&](const Unserved& absent) {
    return !problem.customers()[problem.find_customer(absent.id).value()].penalty;
  };
  if (std::ranges::any_of(plan.unserved, is_required)) plan.status = Status::partial;
  if (const check::Verdict verdict = check::check(problem, plan); !verdict.valid()) {
    throw std::logic_error("the search made a plan that breaks a rule: " + verdict.faults.front().detail);
  }
  return {std::move(plan), found.steps, std::move(unbalanced)};
}

Proof bound(const Problem& problem, const SolveOptions& options) {
  const Deadline deadline{after(now(), options.time.value_or(SolveOptions::default_time).count()), options.cancelled};
  const std::vector<Access> access = assess_access(problem);
  const Progress lost = beyond_reach(problem, access);
  Proof proof = find_bound(problem, access, deadline);
  proof.lower_bound += lost.unserved > 0 ? Cost::unlimited() : lost.cost;
  return proof;
}

}  // namespace rondo
