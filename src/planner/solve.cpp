#include "planner/solve.hpp"

#include <sched.h>

#include <algorithm>
#include <stdexcept>
#include <thread>

#include "check/checker.hpp"
#include "compact/methods.hpp"
#include "lp/model_text.hpp"
#include "planner/prove.hpp"
#include "planner/reasons.hpp"
#include "planner/salvage.hpp"
#include "reach/reach.hpp"
#include "search/decompose.hpp"
#include "search/search.hpp"

namespace rondo {
namespace {

/// Of the time, for the search that goes before a proof: where its plan is what is wanted, and where it is only a
/// start.
constexpr double planning_share = 0.5;
constexpr double warming_share = 0.08;
/// For the search that gives a plan when a method without a start has found none.
constexpr double fallback_share = 0.02;
constexpr std::int64_t fallback_steps = 20'000;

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

/// One call of `solve` or `bound`.
class Run {
 public:
  Run(const Problem& problem, const SolveOptions& options)
      : problem_(problem),
        options_(options),
        access_(assess_access(problem)),
        lost_(beyond_reach(problem, access_)),
        salvaged_(salvage(problem, access_, options.start)),
        settings_(search_options(options, start_, lost_)) {
    settings_.start = salvaged_;
    settings_.reference = options.reference;
  }

  Solved solve() {
    check_method(problem_, access_, options_);
    const bool only_searches = options_.method == Method::search || options_.method == Method::decompose;
    if (only_searches && !options_.bound) {
      search(settings_);
      return finish(std::nullopt);
    }
    if (only_searches || !options_.cold)
      search_first(only_searches || options_.method == Method::columns ? planning_share : warming_share);
    Proof proof = prove(found_ ? 1 : 1 - fallback_share);
    if (options_.reference != nullptr) proof.routes.reset();
    if (proof.routes) {
      found_ = {std::move(*proof.routes), proof.cost, 0, found_ ? found_->steps : 0};
      proof.routes.reset();
    }
    if (!found_) {
      settings_.budget = {fallback_steps, deadline().time};
      search(settings_);
    }
    return finish(std::move(proof));
  }

  Plan adopt(const std::map<std::string, double>& values) {
    compact::check_fit(problem_, access_, options_.choices, compact::Target::file);
    Proof proof = compact::read_solution(problem_, access_, options_.choices, values);
    found_ = {std::move(proof.routes).value(), proof.cost, 0, 0};
    return finish(std::nullopt).plan;
  }

  Proof bound() {
    check_method(problem_, access_, options_);
    if (lost_.unserved > 0)
      return {Cost::unlimited(), true, "a required customer is impossible even alone", {}, {}, {}};
    if (!options_.cold && helps_bound(problem_, access_)) search_first(warming_share);
    Proof proof = prove(1);
    proof.routes.reset();
    proof.lower_bound += lost_.cost;
    return proof;
  }

 private:
  Deadline deadline() const {
    const double spare = options_.spare_per_visit.count() * static_cast<double>(problem_.customers().size());
    return {after(start_, options_.time.value_or(SolveOptions::default_time).count() - spare), options_.cancelled};
  }

  void search(const search::Options& settings) {
    found_ = options_.method == Method::decompose ? search::decompose(problem_, access_, settings)
             : problem_.balance().wanted()        ? search_balanced(problem_, access_, settings, unbalanced_)
                                                  : search::run(problem_, access_, settings);
    // The surcharges are no part of a plan's cost.
    if (options_.reference != nullptr)
      found_->cost = check::check(problem_, {{}, {}, {}, {}, found_->routes, {}}).cost - lost_.cost;
  }

  /// Iterations are the search's alone. Without them, it ends early once it finds nothing better.
  void search_first(double share) {
    search::Options settings = settings_;
    settings.budget.deadline = deadline().part(share).time;
    settings.stop_when_stalled = !options_.iterations;
    search(settings);
  }

  Proof prove(double share) const {
    ProofOptions settings{.deadline = deadline().part(share), .threads = settings_.threads, .seed = options_.seed};
    if (found_) settings.start = found_->routes;
    if (found_ && found_->missing == 0) settings.start_cost = found_->cost;
    if (options_.progress) {
      settings.progress = [this, is_real = keeps_all_rules(problem_, options_.method)](Cost cost, Cost bound) {
        const bool has_plan = is_real && cost < Cost::unlimited();
        const Progress own = has_plan ? Progress{cost}
                             : found_ ? Progress{found_->cost, found_->missing}
                                      : Progress{Cost::unlimited()};
        options_.progress({own.cost + lost_.cost, own.unserved + lost_.unserved, bound + lost_.cost});
      };
    }
    return rondo::prove(problem_, access_, options_, settings);
  }

  void state_proof(const Proof& proof, Plan& plan) const {
    const Cost bound = proof.lower_bound + lost_.cost;
    if (plan.status == Status::partial) {
      if (lost_.unserved > 0 || bound == Cost::unlimited()) plan.status = Status::infeasible;
      return;
    }
    const double gap = (plan.cost - bound).value();
    if (gap < -10 * optimality_tolerance(plan.cost.value()))
      throw std::logic_error("the lower bound is above a plan's cost");
    const bool is_least = gap <= optimality_tolerance(plan.cost.value());
    plan.lower_bound = is_least ? plan.cost : bound;
    if (is_least && !problem_.rules().fewest_vehicles) plan.status = Status::optimal;
  }

  Solved finish(std::optional<Proof> proof) {
    if (unbalanced_) unbalanced_->cost += lost_.cost;
    Plan plan;
    plan.problem = problem_.name();
    plan.cost = found_->cost + lost_.cost;
    plan.routes = std::move(found_->routes);
    plan.unserved = find_reasons(problem_, access_, plan.routes, found_->tried_everyone);
    const auto is_required = [&](const Unserved& absent) {
      return !problem_.customers()[problem_.find_customer(absent.id).value()].penalty;
    };
    if (std::ranges::any_of(plan.unserved, is_required)) plan.status = Status::partial;
    if (proof) state_proof(*proof, plan);
    check::require_valid(problem_, plan);
    return {std::move(plan), found_->steps, std::move(unbalanced_), std::move(proof)};
  }

  const Time start_ = now();
  const Problem& problem_;
  const SolveOptions& options_;
  std::vector<Access> access_;
  Progress lost_;
  std::vector<PlannedRoute> salvaged_;
  search::Options settings_;
  std::optional<search::Result> found_;
  std::optional<Unbalanced> unbalanced_;
};

}  // namespace

Solved solve(const Problem& problem, const SolveOptions& options) { return Run(problem, options).solve(); }

Proof bound(const Problem& problem, const SolveOptions& options) { return Run(problem, options).bound(); }

std::string format_model(const Problem& problem, const compact::Choices& choices, ModelFormat format) {
  const std::vector<Access> access = assess_access(problem);
  compact::check_fit(problem, access, choices, compact::Target::file);
  const lp::Model model = compact::standalone_model(problem, access, choices);
  return format == ModelFormat::lp ? lp::format_lp(model) : lp::format_mps(model);
}

Plan plan_from_solution(const Problem& problem, const compact::Choices& choices,
                        const std::map<std::string, double>& values) {
  SolveOptions options;
  options.choices = choices;
  return Run(problem, options).adopt(values);
}

}  // namespace rondo
