#include "planner/replan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/error.hpp"
#include "check/checker.hpp"
#include "check/timing.hpp"
#include "check/visit_days.hpp"
#include "planner/changes.hpp"
#include "planner/history.hpp"
#include "planner/salvage.hpp"

namespace rondo {
namespace {

/// Of the budget, kept for a second search in case locks leave customers without room.
constexpr double unlocking_share = 0.15;

SolveOptions part_of(SolveOptions options, double share) {
  if (options.time) *options.time *= share;
  if (options.iterations)
    *options.iterations = static_cast<std::int64_t>(share * static_cast<double>(*options.iterations));
  return options;
}

class Replanner {
 public:
  Replanner(const Problem& problem, const Plan& old, const ReplanOptions& replanning, const SolveOptions& options)
      : problem_(problem),
        replanning_(replanning),
        options_(options),
        first_(replanning.frozen_days),
        before_(roster_of(old.routes)),
        old_(check::complete(problem, old)),
        locked_days_(locked(replanning.locked_days, "--lock-days")),
        locked_drivers_(locked(replanning.locked_drivers, "--lock-driver")) {
    std::ranges::stable_sort(old_.routes, {}, &PlannedRoute::day);
  }

  Solved run() {
    Solved solved = first_ > 0 ? plan_unfrozen() : plan_locked(problem_);
    if (first_ > 0 || has_locks()) {
      // What was proved holds only with the locks.
      solved.proof.reset();
      solved.plan.is_costed = false;
      solved.plan = check::complete(problem_, std::move(solved.plan));
      check::require_valid(problem_, solved.plan);
    }
    std::vector<Change>& changes =
        solved.plan.changes.emplace(list_changes(problem_, before_, roster_of(solved.plan.routes)));
    std::vector<Change> broken;
    for (const auto& [id, kind, detail] : changes) {
      const bool breaks_days = locked_days_.contains(id) && (kind == "days" || kind == "left_out");
      if (!breaks_days && !(locked_drivers_.contains(id) && (kind == "driver" || kind == "left_out"))) continue;
      const std::string why = excuses_.contains(id) ? excuses_.at(id) : "no room was found there";
      broken.push_back(
          {id, "lock_broken", fmt::format("cannot keep its {}: {}", breaks_days ? "days" : "driver", why)});
    }
    changes.insert(changes.begin(), broken.begin(), broken.end());
    return solved;
  }

 private:
  bool has_locks() const { return !locked_days_.empty() || !locked_drivers_.empty(); }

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

  /// Without the customers that are gone.
  std::vector<PlannedRoute> frozen_routes() const {
    std::vector<PlannedRoute> routes;
    for (PlannedRoute route : old_.routes) {
      if (route.day >= first_) break;
      const auto is_gone = [&](const PlannedStop& stop) {
        return stop.kind == StopKind::customer && !problem_.find_customer(stop.id);
      };
      if (std::erase_if(route.stops, is_gone) > 0) check::add_times(problem_, route);
      if (std::ranges::count(route.stops, StopKind::customer, &PlannedStop::kind) > 0)
        routes.push_back(std::move(route));
    }
    // Loads depend on the later visits, and whether patterns can be finished shows below.
    Plan whole{{}, {}, {}, {}, routes, {}};
    std::ranges::copy_if(old_.routes, std::back_inserter(whole.routes),
                         [&](const PlannedRoute& route) { return route.day >= first_; });
    for (const check::Fault& fault : check::check(problem_, whole).faults) {
      if (fault.day && *fault.day < first_)
        throw InputError(
            "--freeze",
            fmt::format(
                "a frozen route breaks the changed problem: {}; freeze fewer days, or let the change start later",
                fault.detail));
    }
    return routes;
  }

  Solved plan_unfrozen() {
    const int days = problem_.horizon().days;
    if (first_ > days)
      throw InputError("--freeze",
                       fmt::format("is day {}, but the horizon has {} days; choose one of them", first_, days));
    History history(problem_);
    history.add(frozen_routes());
    const std::vector<Pattern> intended = check::visit_days(problem_, old_.routes);
    for (int customer = 0; customer < std::ssize(intended); ++customer) history.intend(customer, intended[customer]);
    std::vector<Prospect> prospects =
        history.prospects(first_, days, [](const Customer& /*customer*/) { return true; });
    std::erase_if(prospects, [&](const Prospect& prospect) {
      return prospect.can_wait && (intended[prospect.index].empty() || intended[prospect.index].back() < first_);
    });
    for (Prospect& prospect : prospects) {
      if (prospect.has_begun) prospect.customer.penalty.reset();
    }
    Solved solved;
    if (!prospects.empty()) {
      solved = plan_locked(history.remainder(first_, days, prospects));
      history.settle(solved.plan.routes, days);
    }
    const auto routes = history.routes();
    solved.plan =
        piece_together(problem_, {routes.begin(), routes.end()},
                       "its visits do not fit around the frozen days; freeze fewer, loosen its rule, or add a vehicle");
    return solved;
  }

  void lock(const Problem& open, Customer& customer) {
    Pattern days;
    std::vector<std::string> drivers;
    for (const auto& [day, vehicle] : before_.at(customer.id)) {
      if (day < first_) continue;
      days.push_back(day);
      const std::optional<int> known = open.find_vehicle(vehicle);
      if (known && open.may_serve(*known, customer) && std::ranges::count(drivers, vehicle) == 0)
        drivers.push_back(vehicle);
    }
    if (days.empty()) return;
    customer.penalty.reset();
    if (locked_drivers_.contains(customer.id) && !drivers.empty()) customer.vehicles = drivers;
    if (locked_drivers_.contains(customer.id) && drivers.empty())
      excuses_[customer.id] = "its vehicle is gone, or may no longer serve it";
    if (!locked_days_.contains(customer.id)) return;
    if (days.back() >= open.horizon().days || check::pattern_fault(customer.visits, days, open.horizon())) {
      excuses_[customer.id] = "its visit rule no longer allows them";
    } else {
      customer.visits = {std::vector<Pattern>{days}};
    }
  }

  /// `open` is the problem, or what the frozen days leave of it.
  Solved plan_locked(const Problem& open) {
    if (!has_locks()) return plan_from(open, old_.routes, options_);
    ProblemData data = open.data();
    for (Customer& customer : data.customers) {
      if (locked_days_.contains(customer.id) || locked_drivers_.contains(customer.id)) lock(open, customer);
    }
    Solved solved = plan_from(Problem(data), old_.routes, part_of(options_, 1 - unlocking_share));
    for (const Unserved& absent : solved.plan.unserved) {
      const int index = open.find_customer(absent.id).value();
      data.customers[index] = open.customers()[index];
      if (absent.reason != "no_room") excuses_.emplace(absent.id, absent.detail);
    }
    const std::int64_t iterations = solved.iterations;
    solved = plan_from(Problem(std::move(data)), std::vector(solved.plan.routes), part_of(options_, unlocking_share));
    solved.iterations += iterations;
    return solved;
  }

  Solved plan_from(const Problem& open, std::span<const PlannedRoute> routes, SolveOptions options) const {
    double visits = 0;
    for (const auto& [id, own] : before_) visits += static_cast<double>(own.size());
    const Cost usual(old_.cost.value() / std::max(1.0, visits));
    ReferencePlan reference{
        {}, replanning_.day_price.value_or(usual).value(), replanning_.driver_price.value_or(usual).value()};
    for (const Customer& customer : open.customers()) {
      std::vector<ReferenceVisit>& own = reference.visits.emplace_back();
      for (const auto& [day, vehicle] : before_.contains(customer.id) ? before_.at(customer.id) : Roster::mapped_type())
        own.push_back({day, open.find_vehicle(vehicle).value_or(-1)});
    }
    if (options.method == Method::search && reference.day_price + reference.driver_price > 0)
      options.reference = &reference;
    options.start = routes;
    return solve(open, options);
  }

  const Problem& problem_;
  const ReplanOptions& replanning_;
  const SolveOptions& options_;
  Day first_;
  Roster before_;
  Plan old_;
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
