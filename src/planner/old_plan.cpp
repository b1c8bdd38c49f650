#include "planner/old_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "base/error.hpp"
#include "check/timing.hpp"
#include "check/wording.hpp"
#include "planner/salvage.hpp"
#include "planner/tours.hpp"

namespace rondo {
namespace {

constexpr int week = 7;

}  // namespace

OldPlan::OldPlan(const Problem& problem, Plan plan, Day first, std::span<const MissedVisit> missed)
    : problem_(problem), plan_(std::move(plan)), first_(first), visits_(problem.customers().size()) {
  if (!plan_.exceptions) plan_.exceptions.emplace();
  std::ranges::stable_sort(plan_.routes, {}, &PlannedRoute::day);
  const int length = plan_.routes.empty() ? 0 : plan_.routes.back().day + 1;
  period_ = week * std::max(1, static_cast<int>(std::lround(1.0 * length / week)));
  measure_cost();
  if (plan_.start && problem.horizon().start)
    offset_ = static_cast<int>((*problem.horizon().start - *plan_.start).count());
  end_ = (offset_ > 0 ? std::max(length, period_) : length) - offset_;
  shift(-offset_);
  plan_.missed.insert(plan_.missed.end(), missed.begin(), missed.end());
  std::set<std::pair<std::string, Day>> dropped;
  for (const MissedVisit& one : plan_.missed) {
    if (dropped.emplace(one.id, one.day).second) drop_missed(one);
  }
  gather_visits();

  std::unordered_map<std::string, PastVisit> known;
  for (const PastVisit& visit : plan_.past) {
    if (std::max(visit.due, visit.day.value_or(visit.due)) < 0) known.emplace(visit.id, visit);
  }
  reference_.settled_days = first;
  for (int customer = 0; customer < std::ssize(visits_); ++customer) {
    const auto found = known.find(problem.customers()[customer].id);
    const std::size_t before = settled_.past.size();
    add_past(customer, found != known.end() ? &found->second : nullptr);
    add_reference(customer, settled_.past.size() > before ? &settled_.past.back() : nullptr);
  }
  sort_routes();
}

void OldPlan::shift(int days) {
  for (PlannedRoute& route : plan_.routes) route.day += days;
  for (MissedVisit& missed : plan_.missed) missed.day += days;
  for (Exception& exception : *plan_.exceptions) {
    exception.due += days;
    if (exception.day) *exception.day += days;
  }
  for (PastVisit& visit : plan_.past) {
    visit.due += days;
    if (visit.day) *visit.day += days;
  }
}

/// A plan from sheets has no cost, so its routes are costed as they would be on the new horizon's days.
void OldPlan::measure_cost() {
  double visits = 0;
  bool is_known = false;
  bool is_timed = true;
  for (const PlannedRoute& route : plan_.routes) {
    is_timed = is_timed && route.is_timed;
    for (const PlannedStop& stop : route.stops) {
      visits += stop.kind == StopKind::customer ? 1 : 0;
      is_known = is_known || problem_.find_customer(stop.id);
    }
  }
  const auto is_ours = [&](const Unserved& absent) { return problem_.find_customer(absent.id).has_value(); };
  if (visits > 0 && !is_known && std::ranges::none_of(plan_.unserved, is_ours))
    throw InputError(
        "--from",
        "the old plan visits none of this problem's customers; name a plan of the same firm, with the same ids");
  Plan bare{{}, {}, plan_.cost, {}, {}, {}};
  if (!plan_.is_costed || !is_timed) {
    bare = {{}, {}, {}, {}, plan_.routes, {}, {}, false};
    bare.exceptions.emplace();
    for (PlannedRoute& route : bare.routes) route.day = std::clamp(route.day, 0, problem_.horizon().days - 1);
    bare = check::complete(problem_, std::move(bare));
  }
  cost_per_visit_ = Cost(bare.cost.value() / std::max(1.0, visits));
}

/// The visit becomes a skipped one, which a later day may still take.
void OldPlan::drop_missed(const MissedVisit& missed) {
  const std::string day = check::day_name(problem_.horizon(), missed.day);
  const auto is_it = [&](const auto& item) { return item.id == missed.id; };
  const auto has_it = [&](const PlannedRoute& route) {
    return route.day == missed.day && std::ranges::any_of(route.stops, is_it);
  };
  const auto route = std::ranges::find_if(plan_.routes, has_it);
  if (route == plan_.routes.end()) {
    const auto is_same = [&](const Exception& other) { return is_it(other) && !other.day && other.due == missed.day; };
    if (std::ranges::any_of(*plan_.exceptions, is_same)) return;
    throw InputError(
        "--missed", fmt::format("the old plan does not visit \"{}\" on {}; check the id and the date", missed.id, day));
  }
  if (missed.day >= first_)
    throw InputError("--freeze", fmt::format("\"{}\" was missed on {}, which is not frozen; freeze the days up to then",
                                             missed.id, day));
  std::erase_if(route->stops, is_it);
  // Its other stops keep their times.
  route->back.reset();
  Day due = missed.day;
  std::erase_if(*plan_.exceptions, [&](const Exception& exception) {
    const bool is_undone = is_it(exception) && exception.day == missed.day && exception.kind != ExceptionKind::late;
    if (is_undone && exception.kind == ExceptionKind::moved) due = exception.due;
    return is_undone;
  });
  plan_.exceptions->push_back({missed.id, ExceptionKind::skipped, due, std::nullopt,
                               fmt::format("was not visited on {}, and no later day in reach took the visit", day)});
  if (const std::optional<int> customer = problem_.find_customer(missed.id))
    visits_[*customer].push_back({due, std::nullopt, route->vehicle});
}

void OldPlan::gather_visits() {
  for (const PlannedRoute& route : plan_.routes) {
    for (const PlannedStop& stop : route.stops) {
      if (const std::optional<int> customer = problem_.find_customer(stop.id))
        visits_[*customer].push_back({route.day, route.day, route.vehicle});
    }
  }
  for (const Exception& exception : *plan_.exceptions) {
    const std::optional<int> customer = problem_.find_customer(exception.id);
    if (!customer || exception.kind == ExceptionKind::late) continue;
    std::vector<DueVisit>& own = visits_[*customer];
    if (exception.kind == ExceptionKind::skipped) {
      if (std::ranges::count(own, exception.due, &DueVisit::due) == 0) own.push_back({exception.due, std::nullopt, ""});
    } else if (const auto visit = std::ranges::find(own, exception.day, &DueVisit::day); visit != own.end()) {
      if (exception.kind == ExceptionKind::moved) visit->due = exception.due;
      visit->is_stand_in = visit->is_stand_in || exception.kind == ExceptionKind::stand_in;
    }
  }
  for (std::vector<DueVisit>& own : visits_) std::ranges::sort(own, {}, &DueVisit::due);
}

/// A visit that was due before the horizon and moved into it stays the customer's first in the horizon.
void OldPlan::add_past(int customer, const PastVisit* known) {
  const Customer& own = problem_.customers()[customer];
  std::optional<PastVisit> past = known != nullptr ? std::optional(*known) : std::nullopt;
  for (const DueVisit& visit : visits_[customer]) {
    if (visit.day.value_or(visit.due) >= 0) continue;
    const std::string driver = (visit.is_stand_in || visit.vehicle.empty()) && past ? past->vehicle
                               : visit.is_stand_in                                  ? ""
                                                                                    : visit.vehicle;
    if (visit.day) past = PastVisit{own.id, std::min(visit.due, -1), visit.day, driver};
    // One whose first visit was not made is overdue like any other.
    const auto* const rhythm = std::get_if<Rhythm>(&own.visits.rule);
    if (!past && rhythm != nullptr) past = PastVisit{own.id, visit.due - rhythm->gap, std::nullopt, driver};
  }
  if (past) settled_.past.push_back(std::move(*past));
}

/// Gives the due days beyond the old plan. A rhythm that has fallen behind goes on from its next usual weekday.
Pattern OldPlan::project(int customer, std::optional<Day> anchor) const {
  const Visits& rule = problem_.customers()[customer].visits;
  const std::vector<DueVisit>& own = visits_[customer];
  const int days = problem_.horizon().days;
  Pattern due_days;
  if (const auto* rhythm = std::get_if<Rhythm>(&rule.rule)) {
    if (!own.empty() && own.back().day.value_or(own.back().due) >= 0) anchor = own.back().due;
    if (!anchor) return due_days;
    Day due = *anchor + rhythm->gap;
    while (due < 0) due += rhythm->gap % week == 0 ? week : rhythm->gap;
    for (; due < days; due += rhythm->gap) due_days.push_back(due);
    return due_days;
  }
  for (const DueVisit& visit : offset_ > 0 ? std::span(own) : std::span<const DueVisit>()) {
    for (Day due = visit.due + period_; visit.due >= end_ - period_ && due < days; due += period_) {
      if (due >= 0) due_days.push_back(due);
    }
  }
  std::ranges::sort(due_days);
  if (const auto* gaps = std::get_if<GapRule>(&rule.rule)) {
    const auto planned = std::ranges::count_if(own, [](const DueVisit& visit) { return visit.due >= 0; });
    due_days.resize(std::clamp<std::ptrdiff_t>(gaps->most - planned, 0, std::ssize(due_days)));
  }
  return due_days;
}

void OldPlan::add_reference(int customer, const PastVisit* past) {
  const std::vector<DueVisit>& own = visits_[customer];
  const auto index_of = [&](const std::string& vehicle) { return problem_.find_vehicle(vehicle).value_or(-1); };
  const auto is_usual = [](const DueVisit& visit) { return !visit.is_stand_in && !visit.vehicle.empty(); };
  const auto last_usual = std::find_if(own.rbegin(), own.rend(), is_usual);
  const int driver = last_usual != own.rend() ? index_of(last_usual->vehicle)
                     : past != nullptr        ? index_of(past->vehicle)
                                              : -1;
  std::vector<ReferenceVisit>& visits = reference_.visits.emplace_back();
  DaySet& due_days = reference_.due_days.emplace_back();
  reference_.drivers.push_back(driver);
  const auto add = [&](Day day, int vehicle) {
    if (std::ranges::count(visits, day, &ReferenceVisit::day) == 0) visits.push_back({day, vehicle});
  };
  const auto in_horizon = [&](Day day) { return day >= 0 && day < problem_.horizon().days; };
  for (const DueVisit& visit : own) {
    if (visit.day >= 0) add(*visit.day, index_of(visit.vehicle));
  }
  for (const DueVisit& visit : own) {
    if (!in_horizon(visit.due) || visit.day.value_or(0) < 0) continue;
    add(visit.due, is_usual(visit) ? index_of(visit.vehicle) : driver);
    due_days.set(visit.due);
  }
  for (const Day due : project(customer, past != nullptr ? std::optional(past->due) : std::nullopt)) {
    const auto is_like_it = [&](const DueVisit& visit) { return is_usual(visit) && (due - visit.due) % period_ == 0; };
    const auto model = std::ranges::find_if(own, is_like_it);
    add(due, model != own.end() && !problem_.customers()[customer].same_driver ? index_of(model->vehicle) : driver);
    due_days.set(due);
  }
}

/// A visit that was moved, or that a stand-in made, does not repeat.
bool OldPlan::is_expected(int customer, const PlannedRoute& route) const {
  const std::vector<ReferenceVisit>& visits = reference_.visits[customer];
  const auto visit = std::ranges::find(visits, route.day, &ReferenceVisit::day);
  return reference_.due_days[customer][route.day] && visit != visits.end() &&
         (visit->vehicle < 0 || visit->vehicle == problem_.find_vehicle(route.vehicle));
}

void OldPlan::sort_routes() {
  const int days = problem_.horizon().days;
  std::vector<PlannedRoute> routes;
  const auto keep = [&](PlannedRoute route, auto is_gone) {
    if (std::erase_if(route.stops, is_gone) > 0 || !route.distance) route.back.reset();
    routes.push_back(std::move(route));
  };
  for (const PlannedRoute& route : plan_.routes) {
    if (route.day < 0 || route.day >= days) continue;
    if (route.day < first_ && !problem_.find_vehicle(route.vehicle)) {
      throw InputError(
          "--freeze",
          fmt::format("{} drove on {}, but is no longer in the fleet; keep it, and give its days off with --off",
                      route.vehicle, check::day_name(problem_.horizon(), route.day)));
    }
    keep(route, [&](const PlannedStop& stop) {
      return route.day < first_ && stop.kind != StopKind::driver_break && !problem_.find(stop.kind, stop.id);
    });
  }
  for (PlannedRoute route : plan_.routes) {
    if (route.day < end_ - period_) continue;
    for (route.day += period_; route.day < days; route.day += period_) {
      if (route.day < std::max(first_, end_)) continue;
      keep(route, [&](const PlannedStop& stop) {
        const std::optional<int> customer = problem_.find_customer(stop.id);
        return stop.kind == StopKind::customer && !(customer && is_expected(*customer, route));
      });
    }
  }
  close_tours(problem_, routes, first_);
  for (PlannedRoute& route : routes) (route.day < first_ ? settled_.routes : expected_).push_back(std::move(route));
  for (const PlannedRoute& route : std::vector(settled_.routes)) {
    if (!route.overnight || route.day + 1 != first_) continue;
    if (first_ < days && problem_.entry_of(problem_.find_vehicle(route.vehicle).value()).days[first_]) continue;
    cancel_night(problem_, settled_.routes, route.day, route.vehicle);
    sent_home_.push_back(route.vehicle);
  }
  settled_.frozen_days = first_;
  std::ranges::copy_if(
      *plan_.exceptions, std::back_inserter(settled_.exceptions.emplace()), [&](const Exception& exception) {
        const Day day = exception.kind == ExceptionKind::late ? exception.day.value_or(days) : exception.due;
        const bool is_settled = day < first_ || exception.day.value_or(days) < first_;
        return is_settled && day >= 0 && day < days && exception.day.value_or(0) >= 0 &&
               problem_.find_customer(exception.id);
      });
}

}  // namespace rondo
