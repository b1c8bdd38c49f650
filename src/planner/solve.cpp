#include "planner/solve.hpp"

#include <sched.h>

#include <algorithm>
#include <stdexcept>
#include <thread>

#include "check/checker.hpp"
#include "check/explain.hpp"
#include "model/reach.hpp"
#include "search/search.hpp"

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

search::Options search_options(const SolveOptions& options, search::Time start, Progress lost) {
  search::Options result;
  result.budget.steps = options.iterations;
  result.stop_when_stalled = !options.time && !options.iterations;
  if (options.time || !options.iterations) {
    result.budget.deadline = search::after(start, options.time.value_or(SolveOptions::default_time).count());
  }
  result.threads = std::min(options.threads > 0 ? options.threads : available_cores(), limits::threads);
  result.seed = options.seed;
  result.parts = options.parts;
  result.cancelled = options.cancelled;
  if (options.progress) {
    result.progress = [&options, lost](Cost cost, int unserved) {
      options.progress({cost + lost.cost, unserved + lost.unserved});
    };
  }
  return result;
}

void list_unserved(const Problem& problem, std::span<const Access> access, bool tried_everyone, Plan& plan) {
  std::vector<bool> visited(access.size());
  for (const PlannedRoute& route : plan.routes) {
    for (const PlannedStop& stop : route.stops) visited[problem.find_customer(stop.id).value()] = true;
  }
  for (int customer = 0; customer < std::ssize(access); ++customer) {
    if (visited[customer]) continue;
    plan.unserved.push_back(check::explain(problem, customer, access[customer], tried_everyone));
    if (!problem.customers()[customer].penalty) plan.status = Status::partial;
  }
}

}  // namespace

Solved solve(const Problem& problem, const SolveOptions& options) {
  const search::Time start = search::now();
  const std::vector<Access> access = assess_access(problem);
  const Progress lost = beyond_reach(problem, access);
  search::Result found = search::run(problem, access, search_options(options, start, lost));

  Plan plan;
  plan.problem = problem.name();
  plan.cost = found.cost + lost.cost;
  plan.routes = std::move(found.routes);
  list_unserved(problem, access, found.tried_everyone, plan);
  if (const check::Verdict verdict = check::check(problem, plan); !verdict.valid()) {
    throw std::logic_error("the search made a plan that breaks a rule: " + verdict.faults.front().detail);
  }
  return {std::move(plan), found.steps};
}

}  // namespace rondo
