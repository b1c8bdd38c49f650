// Logic-based Benders decomposition: the master chooses the days, and each day's routes are a problem of their own.
//
// After Ahmadi Basir. Her master knows only the capacity of a day; this one also has the linear relaxation of its
// routes.
#include <algorithm>
#include <cmath>

#include "compact/methods.hpp"
#include "compact/milp/blocks.hpp"
#include "compact/milp/formulation.hpp"
#include "lp/branch_and_check.hpp"
#include "lp/scaling.hpp"
#include "routing/incumbent.hpp"

namespace rondo::compact {
namespace {

/// For each customer, how many times its demand the day's visit carries; 0 without a visit.
using Visitors = std::vector<int>;

/// The master's rows hold costs, and its solvers give wrong verdicts if some are vastly above those that matter. So no
/// leg and no day costs it more than so many times what a cheap plan must cost. That can only lower its bound.
constexpr double widest_cost_ratio = 1e4;
/// A leg that costs less than this share of that limit is free in the master.
constexpr double least_cost_share = 1e-9;

double highest_master_cost(const Instance& instance) {
  double cheapest_leg = infinity;
  double cheapest_start = infinity;
  for (const Layer& layer : instance.layers()) {
    for (int from = 0; from <= instance.depot(); ++from) {
      for (int to = 0; to <= instance.depot(); ++to) {
        if (!instance.has_arc(layer, from, to)) continue;
        const double cost = instance.cost(layer, from, to);
        if (cost > 0) cheapest_leg = std::min(cheapest_leg, cost);
        if (from == instance.depot()) cheapest_start = std::min(cheapest_start, cost);
      }
    }
  }
  return widest_cost_ratio * std::max({cheapest_leg, cheapest_start, instance.simple_bound()});
}

class Benders {
 public:
  Benders(const Problem& problem, std::span<const Access> access, const Options& options, const DaySolver& solve_day)
      : options_(options),
        solve_day_(solve_day),
        instance_(problem, access, Instance::needs_names(problem)),
        master_(instance_, options.choices,
                instance_.is_reversible() ? Formulation::undirected_cut : Formulation::directed_cut),
        incumbent_(options),
        highest_cost_(highest_master_cost(instance_)) {
    build_master();
    const auto has_setup = [](const Customer& customer) { return customer.setup > Minutes(0); };
    is_monotone_ = !has_shortcuts(problem) && !problem.rules().no_waiting && !problem.rules().no_crossings &&
                   std::ranges::none_of(problem.customers(), has_setup);
  }

  Proof run() && {
    incumbent_.raise(instance_.simple_bound());
    incumbent_.raise(cut_root(master_, options_.deadline));
    if (options_.choices.benders == BendersStyle::loop) {
      loop();
    } else {
      incumbent_.raise(lp::branch_and_check(
          master_.model, {options_.deadline, [&](std::span<const double> values) { return check(values); },
                          [&] { return incumbent_.cutoff(); }, [&](double bound) { incumbent_.raise(bound); }}));
    }
    return std::move(incumbent_).proof("Benders decomposition");
  }

 private:
  void build_master() {
    add_day_choice(master_);
    const std::size_t choices = master_.model.variables.size();
    add_flow(master_);
    add_load_sums(master_);
    for (lp::Variable& variable : std::span(master_.model.variables).subspan(choices)) variable.integer = false;
    master_.set_objective(master_.other_costs);
    for (Day day = 0; day < instance_.days(); ++day) {
      master_.day_costs[day].terms = lp::merged(std::move(master_.day_costs[day].terms));
      for (lp::Term& term : master_.day_costs[day].terms)
        term.value = term.value < least_cost_share * highest_cost_ ? 0 : std::min(term.value, highest_cost_);
      const double size = lp::finest_size(master_.day_costs[day].terms);
      master_.set_objective(
          estimates_.emplace_back(master_.variable({"sigma", Program::day_name(day)}, 0, infinity, size)));
      master_.require({"relaxed", Program::day_name(day)}, at_most(master_.day_costs[day], estimates_.back()));
      Day first = 0;
      while (!are_alike(first, day)) ++first;
      first_alike_.push_back(first);
    }
  }

  bool are_alike(Day one, Day other) const {
    const auto has_same_hours = [&](const VehicleEntry& entry) {
      return entry.days[one] == entry.days[other] && &entry.shift.on(one) == &entry.shift.on(other);
    };
    const auto has_same_terms = [&](const Customer& customer) {
      return &customer.terms.on(one) == &customer.terms.on(other) && (one == other || !customer.has_uneven_days());
    };
    return std::ranges::all_of(instance_.problem().fleet(), has_same_hours) &&
           std::ranges::all_of(instance_.problem().customers(), has_same_terms);
  }

  void loop() {
    for (bool has_cuts = true; has_cuts && !incumbent_.is_settled();) {
      const lp::MipResult result =
          lp::solve_mip(master_.model, {.deadline = options_.deadline, .cutoff = incumbent_.cutoff()});
      incumbent_.raise(result.bound);
      const std::vector<lp::Row> cuts = result.values ? check(*result.values) : std::vector<lp::Row>();
      for (const lp::Row& cut : cuts) master_.model.add(cut);
      has_cuts = result.finished && !cuts.empty();
    }
  }

  /// The day is the only one of its problem.
  Proof route(Day day, const Visitors& visitors) const {
    ProblemData data = instance_.problem().data_without_customers();
    data.horizon = {};
    for (VehicleEntry& entry : data.fleet) {
      entry.days = entry.days[day] ? every_day() : DaySet();
      entry.shift = ByDay(entry.shift.on(day));
    }
    for (int index = 0; index < instance_.customers(); ++index) {
      if (visitors[index] == 0) continue;
      Customer& customer = data.customers.emplace_back(*instance_.client(index).source);
      customer.terms = ByDay(customer.terms_of_visit(day, visitors[index], instance_.problem().horizon()));
      customer.basis = LoadBasis::per_visit;
      customer.visits = {};
      customer.penalty.reset();
    }
    if (data.customers.empty()) return {Cost(0), true, {}, {}, std::vector<PlannedRoute>(), Cost(0)};
    const Problem problem(std::move(data));
    const std::vector<Access> access = assess_access(problem);
    if (!std::ranges::all_of(access, &Access::possible)) return {Cost::unlimited(), true, {}, {}, {}, {}};
    return solve_day_(problem, access);
  }

  /// At least 1 unless the day has these visits and, where more visits can be cheaper, no others.
  Sum difference(Day day, const Visitors& visitors) const {
    Sum sum;
    for (int customer = 0; customer < instance_.customers(); ++customer) {
      if (visitors[customer] == 0) {
        sum += is_monotone_ ? 0 : master_.visited[day][customer];
        continue;
      }
      sum += 1;
      for (auto chosen = master_.schedules[customer].begin();
           const auto& [days, spans] : instance_.client(customer).schedules) {
        const auto visit = std::ranges::find(days, day);
        if (visit != days.end() && spans[visit - days.begin()] >= visitors[customer]) sum += -1 * *chosen;
        ++chosen;
      }
    }
    return sum;
  }

  /// Routes each day of a whole solution, offers the plan, and returns the cuts that the solution breaks.
  std::vector<lp::Row> check(std::span<const double> values) {
    std::vector<lp::Row> cuts;
    Realised plan;
    for (int customer = 0; customer < instance_.customers(); ++customer) {
      const auto is_chosen = [&](const Sum& schedule) { return schedule.at(values) > 0.5; };
      if (std::ranges::none_of(master_.schedules[customer], is_chosen))
        plan.cost += instance_.client(customer).source->penalty.value().value();
    }
    for (Day day = 0; day < instance_.days(); ++day) {
      Visitors visitors(instance_.customers());
      std::ranges::transform(master_.spans[day], visitors.begin(),
                             [&](const Sum& span) { return std::lround(span.at(values)); });
      const auto [known, is_new] = days_.try_emplace({first_alike_[day], visitors});
      const Proof& proof = is_new ? known->second = route(day, visitors) : known->second;
      // A day without routes is impossible only if that has been proved.
      if (!proof.finished || (!proof.routes && proof.lower_bound < Cost::unlimited())) return {};
      plan.cost += proof.routes ? proof.cost.value() : infinity;
      for (PlannedRoute& own : proof.routes.value_or(std::vector<PlannedRoute>()))
        plan.routes.emplace_back(std::move(own)).day = day;
      const Sum changes = difference(day, visitors);
      const lp::Row cut = proof.routes
                              ? at_most(std::min(proof.cost.value(), highest_cost_) * (1 - changes), estimates_[day])
                              : at_most(1, changes);
      if (lp::violation(cut, values) > 0 && given_.emplace(day, visitors).second) cuts.push_back(cut);
    }
    offer(incumbent_, std::move(plan));
    return cuts;
  }

  const Options& options_;
  const DaySolver& solve_day_;
  Instance instance_;
  Program master_;
  Incumbent incumbent_;
  double highest_cost_;
  /// For each day: what the master takes it to cost, and the first day that is like it.
  std::vector<Sum> estimates_;
  std::vector<Day> first_alike_;
  /// Whether leaving a visit out never makes a day dearer.
  bool is_monotone_ = false;
  std::map<std::pair<Day, Visitors>, Proof> days_;
  std::set<std::pair<Day, Visitors>> given_;
};

}  // namespace

Proof solve_benders(const Problem& problem, std::span<const Access> access, const Options& options,
                    const DaySolver& solve_day) {
  return Benders(problem, access, options, solve_day).run();
}

}  // namespace rondo::compact
