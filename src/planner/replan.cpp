#include "planner/replan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/error.hpp"
#include "calendar/exception_rules.hpp"
#include "calendar/handover.hpp"
#include "calendar/remainder.hpp"
#include "check/checker.hpp"
#include "check/timing.hpp"
#include "check/visit_days.hpp"
#include "check/wording.hpp"
#include "planner/calm.hpp"
#include "planner/changes.hpp"
#include "planner/old_plan.hpp"
#include "planner/salvage.hpp"
#include "planner/tours.hpp"

namespace rondo {
namespace {

/// Of the budget, kept for a second search in case locks leave customers without room.
constexpr double unlocking_share = 0.15;
/// Without a budget, a plan of which all stands gets so long. One of which a quarter is new gets the usual time.
constexpr Seconds least_patience{3};
constexpr double new_share_for_full_patience = 0.25;

SolveOptions part_of(SolveOptions options, double share) {
  if (options.time) *options.time *= share;
  if (options.iterations)
    *options.iterations = static_cast<std::int64_t>(share * static_cast<double>(*options.iterations));
  return options;
}

Day first_open_day(const Problem& problem, const ReplanOptions& replanning) {
  const Horizon& horizon = problem.horizon();
  if (replanning.frozen_days <= horizon.days) return std::max(0, replanning.frozen_days);
  throw InputError("--freeze", fmt::format("is {}, but the horizon has {} days; choose one of them",
                                           check::day_name(horizon, replanning.frozen_days - 1), horizon.days));
}

class Replanner {
 public:
  Replanner(const Problem& problem, const Plan& old, const ReplanOptions& replanning, const SolveOptions& options)
      : problem_(problem),
        options_(options),
        first_(first_open_day(problem, replanning)),
        old_(problem, old, first_, replanning.missed),
        reference_(old_.reference()),
        before_(expected_roster()),
        locked_days_(locked(replanning.locked_days, "--lock-days")),
        locked_drivers_(locked(replanning.locked_drivers, "--lock-driver")) {
    if (options.method == Method::search) {
      reference_.day_price = replanning.day_price.value_or(old_.cost_per_visit()).value();
      reference_.driver_price = replanning.driver_price.value_or(old_.cost_per_visit()).value();
    }
    options_.reference = &reference_;
    if (options.method == Method::search && !options.bound) options_.patience = patience();
  }

  Solved run() {
    const Problem open = open_problem();
    Solved solved = has_locks() ? plan_locked(open) : plan_from(open, old_.expected(), options_);
    // What was proved holds only with the locks and the frozen days.
    if (first_ > 0 || has_locks()) solved.proof.reset();
    Plan& plan = solved.plan;
    if (!solved.proof && options_.method == Method::search) restore_order(open, old_.expected(), plan);
    std::vector<Change> changes = list_changes(problem_, before_, roster_of(with_frozen(plan.routes)));
    std::vector<Change> broken = broken_locks(changes);
    changes.insert(changes.begin(), broken.begin(), broken.end());
    for (Change& change : list_reorderings(problem_, old_.expected(), plan.routes))
      changes.push_back(std::move(change));
    plan.changes = std::move(changes);
    join_settled(open, plan);
    if (!solved.proof) {
      plan.is_costed = false;
      plan = check::complete(problem_, std::move(plan));
    }
    if (first_ > 0) send_home(plan);
    check::require_valid(problem_, plan);
    return solved;
  }

 private:
  bool has_locks() const { return !locked_days_.empty() || !locked_drivers_.empty(); }

  std::vector<PlannedRoute> with_frozen(std::span<const PlannedRoute> routes) const {
    std::vector<PlannedRoute> all = old_.settled().routes;
    all.insert(all.end(), routes.begin(), routes.end());
    return all;
  }

  /// A visit that is due beyond the old plan is expected even if no old route has it.
  Roster expected_roster() const {
    Roster roster = roster_of(with_frozen(old_.expected()));
    for (std::size_t index = 0; index < reference_.visits.size(); ++index) {
      for (const auto& [day, vehicle] : reference_.visits[index]) {
        if (day >= std::max(first_, old_.end()) && day < problem_.horizon().days && vehicle >= 0 &&
            reference_.due_days[index][day])
          roster[problem_.customers()[index].id].emplace(day, problem_.vehicles()[vehicle].name);
      }
    }
    return roster;
  }

  Seconds patience() const {
    const auto known =
        std::ranges::count_if(problem_.customers(), [&](const Customer& own) { return before_.contains(own.id); });
    const double new_share =
        1 - static_cast<double>(known) / std::max<double>(1, static_cast<double>(problem_.customers().size()));
    if (!reference_.is_priced()) return options_.patience;
    return std::clamp(options_.patience * new_share / new_share_for_full_patience, least_patience, options_.patience);
  }

  std::set<std::string> locked(const std::vector<std::string>& ids, const char* flag) const {
    std::set<std::string> result;
    for (const std::string& id : ids) {
      if (before_.contains(id)) {
        result.insert(id);
      } else if (id == "*") {
        for (const auto& [known, visits] : before_) result.insert(known);
      } else {
        throw InputError(flag, fmt::format("the old plan does not visit \"{}\"; lock only customers that it does", id));
      }
    }
    return result;
  }

  Problem open_problem() const {
    using namespace calendar;
    const std::vector<Past> pasts = pasts_of(problem_, old_.settled(), first_, Continuation::lenient);
    ProblemData data = remainder(problem_, pasts, first_, Continuation::lenient);
    limit_fleet(problem_, old_.settled().routes, first_, problem_.horizon().days, data);
    return Problem(std::move(data));
  }

  /// A visit of the frozen days that was not made has been planned anew if it could still be due. Otherwise it stays
  /// skipped.
  void join_settled(const Problem& open, Plan& plan) const {
    plan.routes = with_frozen(plan.routes);
    plan.frozen_days = first_;
    plan.past = old_.settled().past;
    if (first_ == 0) return;
    close_tours(problem_, plan.routes, problem_.horizon().days);
    std::vector<Exception> exceptions;
    for (Exception exception : *old_.settled().exceptions) {
      const bool is_made = exception.day && *exception.day < first_;
      const Day due = exception.kind == ExceptionKind::late ? *exception.day : exception.due;
      const bool is_open = open.customers()[open.find_customer(exception.id).value()].visits.days[due];
      if (is_open || (!is_made && exception.kind == ExceptionKind::stand_in)) continue;
      if (!is_made && exception.kind == ExceptionKind::moved)
        exception = {exception.id, ExceptionKind::skipped, due, std::nullopt,
                     "was due on a frozen day, and can no longer be made"};
      exceptions.push_back(std::move(exception));
    }
    if (plan.exceptions) exceptions.insert(exceptions.end(), plan.exceptions->begin(), plan.exceptions->end());
    plan.exceptions = std::move(exceptions);
    for (Unserved& absent : plan.unserved) {
      const Customer& customer = problem_.customers()[problem_.find_customer(absent.id).value()];
      const bool has_passed = absent.reason == "no_allowed_pattern" &&
                              (customer.visits.days & problem_.horizon().all() & ~(every_day() << first_)).any();
      if (absent.reason == "no_room" || has_passed)
        absent = {
            absent.id, "too_late_to_plan",
            "its visits do not fit into the days after the freeze; freeze fewer, loosen its rule, or add a vehicle"};
    }
  }

  /// A vehicle that is away when the frozen days end, and cannot come home by the rules, has not stayed out after all.
  void send_home(Plan& plan) const {
    std::set<std::string> vehicles(old_.sent_home().begin(), old_.sent_home().end());
    for (const check::Fault& fault : check::check(problem_, plan).faults) {
      const auto is_stranded = [&](const PlannedRoute& route) {
        return route.day == first_ && route.vehicle == fault.vehicle && !has_customers(route);
      };
      if (fault.day == first_ && std::ranges::any_of(plan.routes, is_stranded)) vehicles.insert(fault.vehicle);
    }
    if (vehicles.empty()) return;
    for (const std::string& vehicle : vehicles) {
      cancel_night(problem_, plan.routes, first_ - 1, vehicle);
      plan.changes.value().push_back(
          {vehicle, "night_cancelled",
           fmt::format("cannot drive home on the day after {}, so its frozen route now ends at home that evening",
                       check::day_name(problem_.horizon(), first_ - 1))});
    }
    plan.is_costed = false;
    plan = check::complete(problem_, std::move(plan));
  }

  std::vector<Change> broken_locks(std::span<const Change> changes) const {
    std::vector<Change> broken;
    for (const auto& [id, kind, detail] : changes) {
      const bool breaks_days = locked_days_.contains(id) && (kind == "days" || kind == "left_out");
      if (!breaks_days && !(locked_drivers_.contains(id) && (kind == "driver" || kind == "left_out"))) continue;
      const std::string why = excuses_.contains(id) ? excuses_.at(id) : "no room was found there";
      broken.push_back(
          {id, "lock_broken", fmt::format("cannot keep its {}: {}", breaks_days ? "days" : "driver", why)});
    }
    return broken;
  }

  /// `rules` is null unless the customer allows exceptions.
  void lock(const Problem& open, const calendar::ExceptionRules* rules, Customer& customer) {
    Pattern days;
    std::vector<calendar::MadeVisit> visits;
    std::vector<std::string> drivers;
    for (const auto& [day, vehicle] : before_.at(customer.id)) {
      if (day < first_) continue;
      days.push_back(day);
      const std::optional<int> known = open.find_vehicle(vehicle);
      visits.push_back({day, known.value_or(0)});
      if (known && open.may_serve(*known, customer) && std::ranges::count(drivers, vehicle) == 0)
        drivers.push_back(vehicle);
    }
    if (days.empty()) return;
    customer.penalty.reset();
    if (locked_drivers_.contains(customer.id) && drivers.empty())
      excuses_[customer.id] = "its vehicle is gone, or may no longer serve it";
    if (locked_drivers_.contains(customer.id) && !drivers.empty()) {
      const auto is_usual = [&](const calendar::MadeVisit& visit) {
        return open.vehicles()[visit.vehicle].name == drivers.front();
      };
      // Stand-ins that the old plan has already may stay.
      if (customer.same_driver ? std::ranges::all_of(visits, is_usual)
                               : drivers.size() >= visits.size() || !customer.vehicles)
        customer.flexibility.stand_ins = false;
      customer.vehicles = drivers;
    }
    if (!locked_days_.contains(customer.id)) return;
    if (check::pattern_fault(customer.visits, days, open.horizon()) && (rules == nullptr || !rules->explain(visits))) {
      excuses_[customer.id] = "its visit rule no longer allows them";
      return;
    }
    const LoadEnds ends(customer.visits, open.horizon());
    customer.visits = {.rule = std::vector<Pattern>{days}};
    customer.visits.last_made = ends.before;
    if (!ends.wraps) customer.visits.next_visit = ends.after;
    customer.flexibility = {.stand_ins = customer.flexibility.stand_ins};
  }

  /// Those who are locked come before everybody else, also once their lock is given up.
  Solved plan_locked(const Problem& open) {
    const std::vector<Access> access = assess_access(open);
    const auto rules = calendar::exception_rules(open, access, &reference_);
    ProblemData data = open.data();
    std::set<double> priorities;
    for (const Customer& customer : data.customers) priorities.insert(customer.priority);
    const std::vector<double> ranks(priorities.begin(), priorities.end());
    for (std::size_t index = 0; Customer & customer : data.customers) {
      const bool is_locked = locked_days_.contains(customer.id) || locked_drivers_.contains(customer.id);
      customer.priority = static_cast<double>(1 + std::ranges::lower_bound(ranks, customer.priority) - ranks.begin() +
                                              (is_locked ? std::ssize(ranks) : 0));
      if (is_locked) lock(open, rules.empty() || !rules[index] ? nullptr : &*rules[index], customer);
      ++index;
    }
    SolveOptions first = part_of(options_, 1 - unlocking_share);
    first.finds_reasons = false;
    Solved solved = plan_from(Problem(data), old_.expected(), first);
    const auto unlock = [&](const std::string& id) {
      const int index = open.find_customer(id).value();
      const double priority = data.customers[index].priority;
      (data.customers[index] = open.customers()[index]).priority = priority;
    };
    for (const Unserved& absent : solved.plan.unserved) {
      unlock(absent.id);
      if (absent.reason != "no_room") excuses_.emplace(absent.id, absent.detail);
    }
    for (const Exception& exception : solved.plan.exceptions.value_or(std::vector<Exception>())) {
      if (exception.kind == ExceptionKind::skipped) unlock(exception.id);
    }
    const std::int64_t iterations = solved.iterations;
    solved = plan_from(Problem(std::move(data)), std::vector(solved.plan.routes), part_of(options_, unlocking_share));
    solved.iterations += iterations;
    solved.plan.lower_bound.reset();
    solved.plan.status = solved.plan.status == Status::optimal ? Status::feasible : solved.plan.status;
    std::erase_if(solved.plan.unserved, [&](const Unserved& absent) {
      return !check::awaits_first_visit(open, open.find_customer(absent.id).value());
    });
    list_exceptions(open, access, &reference_, solved.plan);
    return solved;
  }

  static Solved plan_from(const Problem& open, std::span<const PlannedRoute> routes, SolveOptions options) {
    options.start = routes;
    return solve(open, options);
  }

  const Problem& problem_;
  SolveOptions options_;
  Day first_;
  OldPlan old_;
  ReferencePlan reference_;
  Roster before_;
  std::set<std::string> locked_days_;
  std::set<std::string> locked_drivers_;
  /// Why a customer's lock cannot be kept.
  std::map<std::string, std::string> excuses_;
};

}  // namespace

Solved replan(const Problem& problem, const Plan& old, const ReplanOptions& replanning, const SolveOptions& options) {
  if (options.method != Method::search && (replanning.day_price > Cost(0) || replanning.driver_price > Cost(0)))
    throw InputError(fmt::format("--method {}", name_of(options.method)),
                     "cannot put a price on changes; use locks, or --method search");
  return Replanner(problem, old, replanning, options).run();
}

}  // namespace rondo
