#include "check/checker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <stdexcept>
#include <utility>

#include "calendar/handover.hpp"
#include "check/consistency.hpp"
#include "check/continuation.hpp"
#include "check/due_visits.hpp"
#include "check/exceptions.hpp"
#include "check/visit_days.hpp"
#include "check/wording.hpp"

namespace rondo::check {
namespace {

/// The format's tolerance, plus what a double loses on very large numbers.
bool exceeds(double value, double limit) {
  return value - limit > 1e-6 + 1e-13 * std::min(std::abs(value), std::abs(limit));
}

template <class Tag>
bool exceeds(Quantity<Tag> value, Quantity<Tag> limit) {
  return exceeds(value.value(), limit.value());
}

/// A figure that a plan only reports may be rounded.
template <class Tag>
bool misstated(Quantity<Tag> stated, Quantity<Tag> actual) {
  return std::abs((stated - actual).value()) > 1e-3 + 1e-7 * std::abs(actual.value());
}

/// The loads of a trip so far. Its deliveries were all on board at its start.
struct TripLoad {
  explicit TripLoad(std::size_t units) : peak(units), collected(units) {}

  void add(std::size_t unit, double delivery, double pickup) {
    collected[unit] += pickup;
    peak[unit] = std::max(peak[unit] + delivery, collected[unit]);
  }

  Load peak;
  Load collected;
};

/// A vehicle that spends the night after this day away from home.
struct Away {
  Day day = 0;
  Place place = nowhere;
  int nights = 0;
  TripLoad load;
  /// It is null if the night was settled before the plan.
  const PlannedRoute* route = nullptr;
};

/// A vehicle on its way.
struct Progress {
  const PlannedRoute& route;
  int vehicle;
  const VehicleEntry& entry;
  Place place;
  Minutes clock;
  Distance distance;
  TripLoad load;
  bool took_break = false;
  /// The end of a break on the leg that is being driven.
  std::optional<Minutes> break_ends = std::nullopt;
  /// The kind of the last stop that was not a break, and the supply point of the goods on board.
  std::optional<StopKind> last = std::nullopt;
  std::optional<int> source = std::nullopt;
};

class Checker {
 public:
  /// `rules` is the problem as it binds the days that are not frozen.
  Checker(const Problem& stated, const Problem& rules, const Plan& plan)
      : stated_(stated),
        problem_(rules),
        plan_(plan),
        exceptions_(exceptions_of(stated, plan)),
        visits_(rules.customers().size()),
        days_(visits_.size()),
        exceptions_by_customer_(visits_.size()),
        all_days_(visits_.size()) {
    gather_visits();
    gather_exceptions();
  }

  Verdict run() {
    check_routes();
    check_customers();
    check_between_routes();
    if (misstated(plan_.cost, verdict_.cost)) {
      fault("cost", "the plan says that it costs {:.10g}, but it costs {:.10g}", plan_.cost.value(),
            verdict_.cost.value());
    }
    if (plan_.lower_bound && *plan_.lower_bound > verdict_.cost && misstated(*plan_.lower_bound, verdict_.cost)) {
      fault("lower_bound", "the lower bound {:.10g} is above the plan's cost", plan_.lower_bound->value());
    }
    const bool claims_complete = plan_.status == Status::feasible || plan_.status == Status::optimal;
    // Earlier versions called a plan complete although it was late for want of room.
    const bool is_only_late = claims_complete && verdict_.visits.lost() == lacking_;
    if (claims_complete != verdict_.is_complete() && !is_only_late &&
        (plan_.exceptions || claims_complete != verdict_.missing.empty())) {
      fault("status",
            "the status says that the plan is {}, but {} required customers are left out, and {} visits are lost",
            claims_complete ? "complete" : "incomplete", verdict_.missing.size(), verdict_.visits.without_room);
    }
    return std::move(verdict_);
  }

 private:
  bool is_frozen(Day day) const { return day < plan_.frozen_days; }

  void gather_visits() {
    for (const PlannedRoute& route : plan_.routes) {
      if (!in_horizon(route.day)) continue;
      const int vehicle = problem_.find_vehicle(route.vehicle).value_or(0);
      for (const PlannedStop& stop : route.stops) {
        const std::optional<int> customer = problem_.find_customer(stop.id);
        if (customer) all_days_[*customer].push_back(route.day);
        if (customer && !is_frozen(route.day)) visits_[*customer].push_back({route.day, vehicle, stop.start});
      }
    }
    for (std::size_t index = 0; index < visits_.size(); ++index) {
      verdict_.visits.made += static_cast<int>(all_days_[index].size());
      std::ranges::sort(all_days_[index]);
      std::ranges::sort(visits_[index], {}, &Appointment::day);
      for (const Appointment& visit : visits_[index]) days_[index].push_back(visit.day);
    }
  }

  /// An exception of the frozen days is a fact too, unless its visit could still be made.
  void gather_exceptions() {
    for (const Exception& exception : exceptions_) {
      const std::optional<int> customer = problem_.find_customer(exception.id);
      if (!customer) {
        fault("unknown_customer", "{} has an exception, but the problem has no such customer", exception.id);
        continue;
      }
      const bool is_about_due_day = exception.kind == ExceptionKind::skipped || exception.kind == ExceptionKind::late;
      const Visits& rule = problem_.customers()[*customer].visits;
      const Day day = exception.kind == ExceptionKind::skipped ? rule.due_in_pattern(exception.due)
                                                               : exception.day.value_or(problem_.horizon().days);
      const bool is_history = day < 0 && plan_.frozen_days > 0;
      if (!is_history && (!is_frozen(day) || !in_horizon(day) || (is_about_due_day && rule.days[day])))
        exceptions_by_customer_[*customer].push_back(&exception);
      else
        count_as_dropped(exception);
    }
  }

  void count_as_dropped(const Exception& exception) {
    if (exception.kind == ExceptionKind::skipped)
      ++(exception.is_declined ? verdict_.visits.over_limit : verdict_.visits.by_calendar);
  }

  template <class... Args>
  void fault(const char* rule, fmt::format_string<Args...> message, Args&&... args) {
    // A frozen route must still be one that can be costed.
    if (route_ != nullptr && is_fact(*route_) && !std::string_view(rule).starts_with("unknown")) return;
    std::string where;
    if (route_ != nullptr)
      where = fmt::format("{}, {}{}", day_name(problem_.horizon(), route_->day), route_->vehicle,
                          stop_ != nullptr && !stop_->id.empty() ? ", at " + stop_->id + ": " : ": ");
    verdict_.faults.push_back({rule, where + fmt::format(message, std::forward<Args>(args)...),
                               route_ != nullptr ? std::optional(route_->day) : std::nullopt,
                               route_ != nullptr ? route_->vehicle : ""});
  }

  /// Reports a fault whose message holds two times of day that clash.
  void clash(const char* rule, fmt::format_string<std::string, std::string> message, Minutes one, Minutes other) {
    fault(rule, message, moment(problem_, one, other), moment(problem_, other, one));
  }

  bool in_horizon(Day day) const { return day >= 0 && day < problem_.horizon().days; }

  /// Besides a frozen route, so is the mere drive home from where settled days have left a vehicle.
  bool is_fact(const PlannedRoute& route) const {
    if (!in_horizon(route.day)) return false;
    const std::optional<int> vehicle = problem_.find_vehicle(route.vehicle);
    const Handover* const handover = vehicle ? &problem_.entry_of(*vehicle).handover : nullptr;
    return is_frozen(route.day) ||
           (handover != nullptr && handover->away && handover->day == route.day && !route.overnight &&
            std::ranges::count(route.stops, StopKind::customer, &PlannedStop::kind) == 0);
  }

  /// A vehicle's days are followed in their order, since each may start where the one before has ended.
  void check_routes() {
    for (int vehicle = 0; vehicle < std::ssize(problem_.vehicles()); ++vehicle) {
      const auto& [day, worked, away] = problem_.entry_of(vehicle).handover;
      if (worked > Minutes(0)) hours_[{vehicle, problem_.horizon().week(day)}] = worked;
      if (!away) continue;
      TripLoad load(away->peak.size());
      std::tie(load.peak, load.collected) = std::tie(away->peak, away->collected);
      away_.emplace(vehicle, Away{day - 1, problem_.depot_place(away->depot), away->nights, std::move(load)});
    }
    std::vector<const PlannedRoute*> routes(plan_.routes.size());
    std::ranges::transform(plan_.routes, routes.begin(), [](const PlannedRoute& route) { return &route; });
    std::ranges::stable_sort(routes, {}, &PlannedRoute::day);
    for (const PlannedRoute* route : routes) {
      const std::optional<int> vehicle = problem_.find_vehicle(route->vehicle);
      const auto away = vehicle ? away_.find(*vehicle) : away_.end();
      if (away != away_.end() && away->second.day + 1 < route->day) never_returns(away_.extract(away).mapped());
      if (!route->stops.empty() || route->overnight || (vehicle && away_.contains(*vehicle))) check_route(*route);
    }
    for (const auto& [vehicle, away] : away_) never_returns(away);
  }

  void never_returns(const Away& away) {
    if (away.route == nullptr || is_frozen(away.day + 1)) return;
    verdict_.faults.push_back(
        {"nights",
         fmt::format("{}, {}: stays out, but has no route on the next day, not even one that only drives home",
                     day_name(problem_.horizon(), away.day), away.route->vehicle),
         away.day, away.route->vehicle});
  }

  void check_route(const PlannedRoute& route) {
    route_ = &route;
    const std::optional<int> vehicle = problem_.find_vehicle(route.vehicle);
    if (!vehicle) {
      fault("unknown_vehicle", "the problem has no such vehicle");
    } else if (!in_horizon(route.day)) {
      fault("horizon", "the horizon has {} days", problem_.horizon().days);
    } else {
      drive(route, *vehicle);
    }
    route_ = nullptr;
  }

  void drive(const PlannedRoute& route, int vehicle) {
    const VehicleEntry& entry = problem_.entry_of(vehicle);
    const Window shift = entry.shift.on(route.day);
    if (!driven_.emplace(route.day, vehicle).second)
      fault("one_route_a_day", "the vehicle has another route on this day");
    if (!entry.days[route.day]) fault("working_days", "the vehicle does not work on this day");
    if (exceeds(shift.from, route.departure)) {
      clash("shift", "departs at {}, before its shift starts at {}", route.departure, shift.from);
    }
    Progress progress{route,
                      vehicle,
                      entry,
                      problem_.depot_place(entry.start),
                      route.departure,
                      Distance(0),
                      TripLoad(entry.capacity.size())};
    int nights = 0;
    if (auto away = away_.extract(vehicle)) {
      std::tie(progress.place, nights, progress.load) =
          std::tie(away.mapped().place, away.mapped().nights, away.mapped().load);
    }
    for (const PlannedStop& stop : route.stops) {
      stop_ = &stop;
      if (stop.kind == StopKind::driver_break) {
        take_break(progress, stop);
      } else {
        call(progress, stop);
      }
      stop_ = nullptr;
    }
    if (progress.last == StopKind::wait) fault("waiting_station", "ends at a waiting station");
    if (route.overnight) {
      stay_out(progress, nights + 1);
    } else {
      if (entry.end_empty && progress.last != StopKind::reload) fault("end_empty", "its last stop is not a facility");
      end_trip(progress);
    }
    move(progress, route.overnight ? nowhere : problem_.depot_place(entry.end));
    check_totals(progress, shift);
    if (entry.driver_break && !progress.took_break && route.departure <= entry.driver_break->window.from &&
        exceeds(progress.clock, entry.driver_break->window.to)) {
      clash("break", "is out from {} to {}, but takes no break", route.departure, progress.clock);
    }
  }

  void stay_out(const Progress& progress, int nights) {
    const Nights& allowed = progress.entry.nights;
    const Day day = progress.route.day;
    if (allowed.most == 0) {
      fault("nights", "stays out, but the vehicle has no nights");
    } else if (nights > allowed.most) {
      fault("nights", "stays out for {} nights in a row, but may for {}", nights, allowed.most);
    } else if (!in_horizon(day + 1) || !progress.entry.days[day + 1]) {
      fault("nights", "stays out {}", in_horizon(day + 1) ? "before a day off" : "after the last day");
    } else if (nights == 1 && !progress.last) {
      fault("nights", "stays out, but has no stop to stay at");
    }
    verdict_.cost += allowed.cost;
    away_.emplace(progress.vehicle, Away{day, progress.place, nights, progress.load, &progress.route});
  }

  void take_break(Progress& progress, const PlannedStop& stop) {
    const std::optional<Break>& driver_break = progress.entry.driver_break;
    if (!driver_break || progress.took_break) {
      fault("break", "takes a break, but {}", driver_break ? "has had one already" : "the vehicle has none");
      return;
    }
    if (exceeds(driver_break->window.from, stop.start)) {
      clash("break", "the break starts at {}, before its window opens at {}", stop.start, driver_break->window.from);
    } else if (exceeds(stop.start, driver_break->window.to)) {
      clash("break", "the break starts at {}, after its window closes at {}", stop.start, driver_break->window.to);
    } else if (exceeds(progress.clock, stop.start)) {
      clash("break", "the break starts at {}, but the driver is not free before {}", stop.start, progress.clock);
    }
    progress.took_break = true;
    progress.clock += driver_break->duration;
    progress.break_ends = stop.start + driver_break->duration;
  }

  void move(Progress& progress, Place to) {
    const Leg leg = problem_.travel().leg(progress.place, to);
    if (leg.exists()) {
      progress.distance += leg.distance;
      progress.clock += progress.entry.driving_time(leg.time);
    } else {
      fault("road", "there is no road {}", stop_ != nullptr ? "from the stop before" : "back to the depot");
    }
    progress.place = to;
    if (progress.break_ends)
      progress.clock = std::max(progress.clock, *std::exchange(progress.break_ends, std::nullopt));
  }

  void call(Progress& progress, const PlannedStop& stop) {
    const std::optional<int> index = problem_.find(stop.kind, stop.id);
    if (!index) {
      fault(stop.kind == StopKind::customer ? "unknown_customer" : "unknown_place", "the problem has no such {}",
            site_word(stop.kind));
      return;
    }
    if (progress.last == StopKind::wait && stop.kind != StopKind::supply)
      fault("waiting_station", "follows a waiting station, which may lead only to a supply point");
    const Place place = problem_.place(stop.kind, *index);
    if (stop.kind == StopKind::customer && problem_.travel().moves(progress.place, place))
      progress.clock += problem_.customers()[*index].setup;
    move(progress, place);
    if (stop.kind == StopKind::customer) visit(progress, stop, *index);
    if (stop.kind == StopKind::reload) reload(progress, stop, *index);
    if (stop.kind == StopKind::supply) load(progress, *index);
    progress.last = stop.kind;
  }

  void visit(Progress& progress, const PlannedStop& stop, int index) {
    const Customer& customer = problem_.customers()[index];
    const Day day = progress.route.day;
    const Terms& terms = customer.terms.on(day);
    if (customer.unlocated) fault("road", "the customer has no known place");
    serve(progress, stop, terms.windows, progress.entry.service_time(terms.service), customer.finish_in_window);
    verdict_.cost += Cost(customer.prefers.penalty.value() *
                          std::ssize(missed_wishes(problem_, customer, {day, progress.vehicle, stop.start})));
    check_vehicle(progress, customer, is_covered(customer, exceptions_by_customer_[index], day));
    if (customer.supply_point != progress.source) {
      const auto origin = [&](std::optional<int> point) {
        return point ? problem_.supply_points()[*point].id : "the start";
      };
      fault("supply_point", "its goods come from {}, but the load is from {}", origin(customer.supply_point),
            origin(progress.source));
    }
    const int days = is_frozen(day)
                         ? calendar::settled_span(stated_.customers()[index], all_days_[index], day, problem_.horizon())
                         : days_carried(customer.basis, days_[index], day, problem_.horizon(), customer.visits);

    for (std::size_t unit = 0; unit < terms.demand.size(); ++unit)
      progress.load.add(unit, load_carried(customer, day, days, unit, problem_.horizon()), terms.pickup_in(unit));
    // What a frozen day has carried is a fact, however much it was.
    for (std::size_t unit = 0; unit < terms.demand.size() && is_frozen(day); ++unit) {
      for (Load* const load : {&progress.load.peak, &progress.load.collected})
        (*load)[unit] = std::min((*load)[unit], progress.entry.capacity[unit]);
    }
  }

  void reload(Progress& progress, const PlannedStop& stop, int index) {
    if (std::ranges::count(progress.entry.reloads, index) == 0)
      fault("reloads", "is not one of the vehicle's facilities");
    serve(progress, stop, problem_.facilities()[index].windows, problem_.facilities()[index].service);
    end_trip(progress);
  }

  /// A vehicle that comes from its depot or a station can always come later.
  void load(Progress& progress, int index) {
    const SupplyPoint& point = problem_.supply_points()[index];
    if (exceeds(progress.clock, point.opens)) {
      clash("supply_time", "arrives at {}, but loading starts at {}", progress.clock, point.opens);
    } else if (progress.last && progress.last != StopKind::wait &&
               exceeds(point.opens - point.max_wait, progress.clock)) {
      clash("max_wait", "arrives at {}, but may not before {}", progress.clock, point.opens - point.max_wait);
    }
    progress.clock = point.loaded();
    progress.source = index;
    end_trip(progress);
  }

  void end_trip(Progress& progress) {
    for (std::size_t unit = 0; unit < progress.load.peak.size(); ++unit) {
      const double load = std::exchange(progress.load.peak[unit], 0);
      progress.load.collected[unit] = 0;
      if (!exceeds(load, progress.entry.capacity[unit])) continue;
      fault("capacity", "carries {}, but holds {:.10g}", amount_of(problem_, load, static_cast<int>(unit)),
            progress.entry.capacity[unit]);
    }
  }

  /// The times of a stop at a customer or a facility, at which the vehicle has just arrived.
  void serve(Progress& progress, const PlannedStop& stop, std::span<const Window> windows, Minutes service,
             bool ends_inside = false) {
    if (exceeds(progress.clock, stop.start)) {
      clash("travel_time", "service starts at {}, but the vehicle cannot be there before {}", stop.start,
            progress.clock);
    } else if (stop.arrival && (*stop.arrival < progress.clock || *stop.arrival > stop.start) &&
               misstated(*stop.arrival, std::clamp(*stop.arrival, std::min(progress.clock, stop.start), stop.start))) {
      clash("stated_time", "the arrival is given as {}, but is {}", *stop.arrival, progress.clock);
    }
    if (problem_.rules().no_waiting && exceeds(stop.start, progress.clock)) {
      clash("no_waiting", "arrives at {}, but waits until {}", progress.clock, stop.start);
    }
    const Window* around = nullptr;
    Minutes soonest = stop.start;
    for (const Window& window : windows) {
      const bool is_inside = !exceeds(window.from, stop.start) && !exceeds(stop.start, window.to);
      if (is_inside && (around == nullptr || window.to > around->to)) around = &window;
      const Minutes start = std::max(progress.clock, window.from);
      if (start + (ends_inside ? service : Minutes(0)) <= window.to) soonest = std::min(soonest, start);
    }
    if (around == nullptr) {
      miss_windows(stop.start, windows);
    } else if (ends_inside && exceeds(stop.start + service, around->to)) {
      clash("finish_in_window", "service ends at {}, but the customer closes at {}", stop.start + service, around->to);
    }
    if (problem_.is_zoned() && exceeds(stop.start, soonest)) {
      clash("dawdling", "service starts at {}, but could at {}", stop.start, soonest);
    }
    progress.clock = stop.start + service;
    if (stop.departure && *stop.departure < progress.clock && misstated(*stop.departure, progress.clock)) {
      clash("stated_time", "the departure is given as {}, but service lasts until {}", *stop.departure, progress.clock);
    }
  }

  /// The message names the nearest time at which service could have started.
  void miss_windows(Minutes start, std::span<const Window> windows) {
    if (windows.empty()) return fault("window", "service starts at {}, on a closed day", moment(problem_, start));
    const auto inside = [&](Window window) { return std::clamp(start, window.from, window.to); };
    const auto miss = [&](Window window) { return std::abs((inside(window) - start).value()); };
    const Minutes edge = inside(std::ranges::min(windows, {}, miss));
    if (start < edge) return clash("window", "service starts at {}, outside its windows: it opens at {}", start, edge);
    clash("window", "service starts at {}, outside its windows: it closes at {}", start, edge);
  }

  void check_vehicle(const Progress& progress, const Customer& customer, bool stands_in) {
    for (const std::string& skill : customer.skills) {
      if (std::ranges::count(progress.entry.skills, skill) == 0)
        fault("skills", "the vehicle lacks the skill \"{}\"", skill);
    }
    const auto is_this = [&](const std::string& name) {
      return name == progress.entry.id || name == progress.route.vehicle;
    };
    if (customer.vehicles && !stands_in && std::ranges::none_of(*customer.vehicles, is_this)) {
      fault("vehicles", "the customer is tied to other vehicles");
    }
  }

  void check_totals(const Progress& progress, Window shift) {
    const VehicleEntry& entry = progress.entry;
    const PlannedRoute& route = progress.route;
    const Minutes duration = progress.clock - route.departure;
    if (exceeds(progress.clock, shift.to)) {
      clash("shift", "returns at {}, after its shift ends at {}", progress.clock, shift.to);
    }
    if (exceeds(duration, entry.max_duration)) {
      fault("max_duration", "takes {:.10g} minutes, but may take {:.10g}", duration.value(),
            entry.max_duration.value());
    }
    if (exceeds(progress.distance, entry.max_distance)) {
      fault("max_distance", "drives {:.10g}, but may drive {:.10g}", progress.distance.value(),
            entry.max_distance.value());
    }
    if (route.back && misstated(*route.back, progress.clock)) {
      clash("stated_time", "the return is given as {}, but is {}", *route.back, progress.clock);
    }
    if (route.distance && misstated(*route.distance, progress.distance)) {
      fault("stated_distance", "the distance is given as {:.10g}, but is {:.10g}", route.distance->value(),
            progress.distance.value());
    }
    if (entry.max_weekly_duration < Minutes::unlimited()) {
      Minutes& hours = hours_[{progress.vehicle, problem_.horizon().week(route.day)}];
      // Settled days may have taken more than the week allows.
      const Minutes allowed = std::max(entry.max_weekly_duration, hours);
      hours += duration;
      if (exceeds(hours, allowed))
        fault("max_weekly_duration", "brings its week to {:.10g} minutes, but a week may take {:.10g}", hours.value(),
              entry.max_weekly_duration.value());
    }
    verdict_.cost += Cost(entry.overtime.price_of(duration.value()));
    const Rates& rates = entry.rates;
    if (used_.insert(progress.vehicle).second) verdict_.cost += rates.per_horizon;
    verdict_.cost +=
        rates.per_day + Cost(rates.per_distance * progress.distance.value() + rates.per_minute * duration.value());
  }

  void check_customer(int index) {
    const Customer& customer = problem_.customers()[index];
    const auto [faults, lost, lacking] =
        judge_customer(problem_, customer, visits_[index], exceptions_by_customer_[index], plan_.frozen_days);
    for (const auto& [rule, detail] : faults) fault(rule, "customer {}: {}", customer.id, detail);
    // A plan from before exceptions were listed simply lacks its visits on holidays.
    const auto counts = [&](Day due) {
      const auto works = [&](const VehicleEntry& entry) { return entry.days[due]; };
      return plan_.exceptions ||
             (!customer.terms.on(due).windows.empty() && std::ranges::any_of(problem_.fleet(), works));
    };
    const bool is_required = !stated_.customers()[index].penalty;
    int& unmade = is_required ? verdict_.visits.without_room : verdict_.visits.optional;
    unmade += lacking;
    lacking_ += is_required ? lacking : 0;
    for (const Exception* exception : exceptions_by_customer_[index]) {
      const Day due = customer.visits.due_in_pattern(exception->due);
      if (exception->kind == ExceptionKind::skipped && std::ranges::count(lost, due) > 0 && counts(due))
        ++unmade;
      else
        count_as_dropped(*exception);
    }
  }

  void check_customers() {
    for (int index = 0; index < std::ssize(days_); ++index) {
      const Customer& customer = problem_.customers()[index];
      if (!all_days_[index].empty()) {
        const Customer& stated = stated_.customers()[index];
        verdict_.cost +=
            Cost(stated.delay_cost.value() * std::max(0, all_days_[index].front() - stated.visits.first_day));
      }
      if (!all_days_[index].empty() ||
          (!awaits_first_visit(problem_, index) && !exceptions_by_customer_[index].empty())) {
        check_customer(index);
      } else if (may_go_without(customer.visits, problem_.horizon())) {
        continue;
      } else if (customer.penalty) {
        verdict_.cost += *customer.penalty;
        verdict_.visits.optional += least_visits(customer.visits, problem_.horizon());
      } else {
        verdict_.missing.push_back(customer.id);
        verdict_.visits.left_out += least_visits(customer.visits, problem_.horizon());
      }
    }
    for (const Unserved& absent : plan_.unserved) {
      const std::optional<int> customer = problem_.find_customer(absent.id);
      if (!customer)
        fault("unknown_customer", "{} is listed as unserved, but the problem has no such customer", absent.id);
      if (customer && !all_days_[*customer].empty())
        fault("unserved", "{} is listed as unserved, but is visited", absent.id);
    }
  }

  void check_between_routes() {
    const auto has_rule = [](const Customer& customer) { return customer.is_spaced(); };
    if (!problem_.rules().no_crossings && std::ranges::none_of(problem_.customers(), has_rule)) return;
    std::vector<PlannedRoute> open;
    std::ranges::copy_if(plan_.routes, std::back_inserter(open),
                         [&](const PlannedRoute& route) { return !is_frozen(route.day); });
    const Consistency consistency(problem_, open);
    const auto id = [&](int customer) { return problem_.customers()[customer].id; };
    for (Day day = 0; day < problem_.horizon().days && problem_.rules().no_crossings; ++day) {
      const auto& [count, one, other] = consistency.by_day[day];
      if (count == 0) continue;
      fault("no_crossings", "{}: {} crossing(s), such as {} to {} with {} to {}", day_name(problem_.horizon(), day),
            count, id(one.from), id(one.to), id(other.from), id(other.to));
    }
    for (std::size_t index = 0; index < days_.size(); ++index) {
      const Customer& customer = problem_.customers()[index];
      auto [drivers, closest, widest] = consistency.by_customer[index];
      for (const Minutes earlier : customer.earlier_starts) {
        for (const Appointment& visit : visits_[index]) {
          const Minutes apart = std::max(earlier - visit.start, visit.start - earlier);
          closest = std::min(closest, apart);
          widest = std::max(widest, apart);
        }
      }
      if (exceeds(customer.time_spread, closest)) {
        fault("time_spread", "customer {}: two visits start {:.10g} minutes apart, but need {:.10g}", customer.id,
              closest.value(), customer.time_spread.value());
      }
      if (exceeds(widest, customer.time_band)) {
        fault("time_band", "customer {}: two visits start {:.10g} minutes apart, but may be {:.10g}", customer.id,
              widest.value(), customer.time_band.value());
      }
    }
  }

  const Problem& stated_;
  const Problem& problem_;
  const Plan& plan_;
  std::vector<Exception> exceptions_;
  Verdict verdict_;
  /// So many of the lost visits lack in late gaps.
  int lacking_ = 0;
  /// These are by customer, and leave out the frozen days.
  std::vector<std::vector<Appointment>> visits_;
  std::vector<Pattern> days_;
  std::vector<std::vector<const Exception*>> exceptions_by_customer_;
  /// These are by customer too, and have the frozen days.
  std::vector<Pattern> all_days_;
  std::map<int, Away> away_;
  /// These are by vehicle and week.
  std::map<std::pair<int, int>, Minutes> hours_;
  std::set<std::pair<Day, int>> driven_;
  std::set<int> used_;
  /// Where the checker is, for its messages.
  const PlannedRoute* route_ = nullptr;
  const PlannedStop* stop_ = nullptr;
};

}  // namespace

Verdict check(const Problem& problem, const Plan& plan) {
  const std::optional<Problem> rules = rules_for(problem, plan);
  return Checker(problem, rules ? *rules : problem, plan).run();
}

void require_valid(const Problem& problem, const Plan& plan) {
  if (const Verdict verdict = check(problem, plan); !verdict.valid())
    throw std::logic_error("a method made a plan that breaks a rule: " + verdict.faults.front().detail);
}

std::vector<Unmade> describe_unmade(const VisitCount& count) {
  std::vector<Unmade> all;
  const auto add = [&](const char* kind, int visits, std::string_view cause) {
    if (visits > 0) all.push_back({kind, fmt::format("{} {} {}", visits, visits == 1 ? "visit" : "visits", cause)});
  };
  add("lost", count.without_room,
      "lost for want of room; add a vehicle, lengthen the shifts, or let visits move further");
  add("lost", count.left_out, "lost with the customers who are left out; each of them has a reason and a remedy");
  add("dropped", count.by_calendar,
      "dropped for closed days, days off or days that are past; let visits move further, or allow stand-ins");
  add("dropped", count.over_limit, "dropped for costing more than the cover limit; raise it to lose fewer");
  add("optional", count.optional, "to optional customers not made; raise the penalty of those who are worth more");
  return all;
}

}  // namespace rondo::check
