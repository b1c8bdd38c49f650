#include "search/data/instance.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <unordered_map>

namespace rondo::search {
namespace {

std::vector<int> possible_customers(std::span<const Access> access) {
  std::vector<int> customers;
  for (int customer = 0; customer < std::ssize(access); ++customer) {
    if (access[customer].possible()) customers.push_back(customer);
  }
  return customers;
}

Load select(const Load& load, std::span<const int> units) {
  Load selected;
  for (const int unit : units) selected.push_back(load[unit]);
  return selected;
}

/// A lower bound, which where detours can be shortcuts is 0.
double least_time_home(const Problem& problem, int customer) {
  const TravelSettings& travel = problem.travel().settings();
  if (travel.metric == Metric::matrix || travel.rounding != Rounding::none || problem.fleet().size() > 100) return 0;
  Minutes least = Minutes::unlimited();
  for (const VehicleEntry& entry : problem.fleet()) {
    least =
        std::min(least, problem.travel().leg(problem.customer_place(customer), problem.depot_place(entry.end)).time);
  }
  return least.value();
}

/// A start may have a pattern that the search would not choose itself.
bool may_return(const calendar::ExceptionRules& rules) {
  return rules.patterns() &&
         std::ranges::any_of(*rules.patterns(), [](const Pattern& days) { return days.size() > 1; });
}

double plain_cost(const Shift& shift, double distance, double duration) {
  return shift.per_day + shift.per_distance * distance + shift.per_minute * duration;
}

double positive_or_one(double value) { return value > 0 ? value : 1; }

}  // namespace

Instance::Instance(const Problem& problem, std::span<const Access> access, const std::optional<Workload>& shares,
                   const std::vector<bool>& grounded, const ReferencePlan* reference)
    : problem_(problem),
      reference_(reference),
      servable_(possible_customers(access)),
      exception_rules_(calendar::exception_rules(problem, access, reference)),
      neighbours_(problem, servable_),
      addresses_(problem, servable_),
      stations_(problem),
      has_reloads_(problem.has_reloads()),
      has_trips_(has_reloads_ || problem.is_zoned()) {
  choose_load_units();
  add_clients(access);
  rank_clients();
  if (has_trips_) add_transfers();
  has_breaks_ = may_owe_breaks(problem);
  has_windows_ = has_windows_ || has_breaks_ || has_spacing_;
  timed_ = has_windows_ || shares;
  traits_ = find_traits(shares && problem.balance().vehicles > 0);
  add_groups(grounded);
  add_admissions();
  if (!has_trips_) count_least_routes();
  measure_legs();
  measure_trips();
  float_travel_ = FloatTravel(problem.travel(), missing_road_);
  add_overheads(shares);
}

Traits Instance::find_traits(bool is_balanced) const {
  const Traits drivers{.separable = !has_same_driver_,
                       .exchangeable = !has_same_driver_,
                       .tells_vehicles_apart = has_same_driver_ || is_balanced};
  const Traits trips{.decomposable = !is_zoned(), .splits_into_trips = !has_reloads_, .mends_by_insertion = has_trips_};
  return Rules::traits(rule_input()) & drivers & trips;
}

void Instance::add_overheads(const std::optional<Workload>& shares) {
  if (shares) overheads_.unevenness = Unevenness(*shares, problem_.balance(), scales_.leg_cost / scales_.leg_time);
  std::vector<double> charges(groups_.size());
  std::ranges::transform(groups_, charges.begin(), [&](const Group& group) {
    return problem_.entry_of(group.first_vehicle).rates.per_horizon.value();
  });
  if (std::ranges::max(charges) > 0 && !charges_by_route(problem_))
    overheads_.fleet = FleetCharge(std::move(charges), days());
}

/// A unit that no vehicle limits, or no customer needs, is dropped.
void Instance::choose_load_units() {
  for (int unit = 0; unit < std::ssize(problem_.load_units()); ++unit) {
    double total = 0;
    int count = 0;
    for (const int customer : servable_) {
      for (const auto& terms : problem_.customers()[customer].terms.variants()) {
        total += terms.value.demand[unit];
        count += terms.value.demand[unit] > 0 ? 1 : 0;
      }
    }
    const auto limits = [&](const VehicleEntry& entry) { return entry.capacity[unit] < infinity; };
    if (count == 0 || std::ranges::none_of(problem_.fleet(), limits)) continue;
    load_units_.push_back(unit);
    load_scales_.push_back(count / total);
  }
}

Shift Instance::shift_of(const VehicleEntry& entry, Window hours, std::span<const Visit> reload_points) {
  Shift shift{
      .start = problem_.depot_place(entry.start),
      .end = problem_.depot_place(entry.end),
      .earliest = hours.from.value(),
      .latest = hours.to.value(),
      .max_duration = entry.max_duration.value(),
      .per_distance = entry.rates.per_distance,
      .per_minute = entry.rates.per_minute,
      .per_day = entry.rates.per_day.value() + (charges_by_route(problem_) ? entry.rates.per_horizon.value() : 0),
      // Waiting for a supply point is allowed, so with those the rule is judged apart.
      .no_waiting = problem_.rules().no_waiting && !is_zoned(),
      .end_empty = entry.end_empty,
      .reload_points = reload_points};
  if (may_owe_break(entry, hours)) shift.driver_break.emplace(*entry.driver_break);
  timed_ = timed_ || std::min(shift.latest, shift.max_duration) < infinity || shift.per_minute > 0;
  if (has_windows_) return shift;
  // Without windows nobody waits, and all that a shift does is to limit the duration.
  shift.max_duration = std::min(shift.max_duration, shift.latest - shift.earliest);
  shift.latest = infinity;
  return shift;
}

void Instance::add_groups(const std::vector<bool>& grounded) {
  std::vector<int> firsts(problem_.vehicle_groups().begin(), problem_.vehicle_groups().end());
  if (traits_.tells_vehicles_apart) {
    firsts.resize(problem_.vehicles().size() + 1);
    std::iota(firsts.begin(), firsts.end(), 0);
  }
  for (std::size_t group = 0; group + 1 < firsts.size(); ++group) {
    const VehicleEntry& entry = problem_.entry_of(firsts[group]);
    std::vector<Visit>& reload_points = reload_points_.emplace_back();
    for (const int facility : entry.reloads) {
      for (int window = 0; window < std::ssize(problem_.facilities()[facility].windows); ++window)
        reload_points.push_back(reload_stop(facility, window));
    }
    const Rules rules(rule_input(), firsts[group]);
    const auto idle =
        grounded.empty() ? 0 : std::count(grounded.begin() + firsts[group], grounded.begin() + firsts[group + 1], true);
    const bool is_new_kind =
        !traits_.keeps_vehicle_symmetry || std::ranges::binary_search(problem_.vehicle_groups(), firsts[group]);
    groups_.push_back({.first_vehicle = firsts[group],
                       .count = firsts[group + 1] - firsts[group] - static_cast<int>(idle),
                       .kind = is_new_kind ? static_cast<int>(group) : groups_.back().kind,
                       .days = entry.days,
                       .shifts = entry.shift.map([&](Window hours) {
                         return Duty{shift_of(entry, hours, reload_points), rules};
                       })});
  }
}

void Instance::add_admissions() {
  std::map<std::pair<std::vector<std::string>, std::optional<std::vector<std::string>>>, const char*> known;
  const auto row_for = [&](const Customer& customer) {
    const char*& admits = known[{customer.skills, customer.vehicles}];
    if (admits != nullptr) return admits;
    std::vector<char>& row = admissions_.emplace_back();
    for (const Group& group : groups_) row.push_back(problem_.may_serve(group.first_vehicle, customer) ? 1 : 0);
    is_choosy_ = is_choosy_ || std::ranges::count(row, 0) > 0;
    return admits = row.data();
  };
  Customer untied;
  for (const int index : servable_) {
    const Customer& customer = problem_.customers()[index];
    clients_[index].admits = row_for(customer);
    untied.skills = customer.skills;
    if (customer.flexibility.stand_ins) clients_[index].stand_ins = row_for(untied);
  }
}

int Instance::group_of(int vehicle) const {
  return static_cast<int>(std::ranges::upper_bound(groups_, vehicle, {}, &Group::first_vehicle) - groups_.begin()) - 1;
}

void Instance::add_clients(std::span<const Access> access) {
  KnownCalendars known_calendars;

  Window working{Minutes::unlimited(), Minutes(0)};
  for (const VehicleEntry& entry : problem_.fleet()) {
    for (const auto& shift : entry.shift.variants())
      working = {std::min(working.from, shift.value.from), std::max(working.to, shift.value.to)};
  }
  const auto to_task = [&](const Terms& terms, double way_home) {
    Task task{.windows = {}, .demand = select(terms.demand, load_units_)};
    for (const auto& [from, to] : terms.windows) {
      // Each window costs a scan, so one that no shift can use is dropped.
      const double miss = std::max((working.from - to).value(), (from + terms.service - working.to).value() + way_home);
      if (miss > 100 * tolerance) continue;
      task.windows.push_back({.duration = terms.service.value(), .earliest = from.value(), .latest = to.value()});
      has_windows_ = has_windows_ || from.value() > 0 || to.value() < infinity;
    }
    return task;
  };

  clients_.resize(problem_.customers().size());
  for (const int index : servable_) {
    const Customer& customer = problem_.customers()[index];
    const Calendar* const calendar = calendar_for(index, access[index].days, known_calendars);
    const auto* const exceptions = has_exceptions() && exception_rules_[index] ? &*exception_rules_[index] : nullptr;
    const bool returns = calendar->most_visits() > 1 || (exceptions != nullptr && may_return(*exceptions));
    const bool may_wait = may_go_without(customer.visits, horizon());
    const double way_home = least_time_home(problem_, index);
    Client& client = clients_[index];
    client = {.place = problem_.customer_place(index),
              .basis = customer.basis,
              .required = !customer.penalty && !may_wait,
              .may_wait = may_wait,
              .same_driver = customer.same_driver && returns,
              .calendar = calendar,
              .exceptions = exceptions,

              .setup = customer.setup.value(),
              .absence_price = may_wait ? 0 : customer.penalty.value_or(Cost(0)).value(),
              .tasks = customer.terms.map([&](const Terms& terms) { return to_task(terms, way_home); })};
    has_same_driver_ = has_same_driver_ || client.same_driver;
    if (returns || !customer.earlier_starts.empty()) {
      client.spread = customer.time_spread.value();
      client.band = customer.time_band.value();
      has_spacing_ = has_spacing_ || client.is_spaced();
    }
    const Task& task = client.tasks.on(calendar->days().front());
    for (int unit = 0; unit < load_units(); ++unit) client.size += task.demand[unit] * load_scales_[unit];
    for (const DurationSegment& window : task.windows) client.window_width += window.latest - window.earliest;
    visits_ += calendar->least_visits();
  }
}

void Instance::add_transfers() {
  for (const Customer& customer : problem_.customers()) zones_.push_back(customer.supply_point.value_or(no_zone));
  const auto add = [&](Place place, std::span<const Window> windows, Minutes service, int zone) {
    Task task{.windows = {}, .demand = Load(load_units())};
    for (const auto& [from, to] : windows) {
      task.windows.push_back({.duration = service.value(), .earliest = from.value(), .latest = to.value()});
      has_windows_ = has_windows_ || from.value() > 0 || to.value() < infinity;
    }
    clients_.push_back({.place = place, .required = false, .tasks = ByDay(std::move(task))});
    zones_.push_back(zone);
  };
  for (int index = 0; const Facility& facility : problem_.facilities())
    add(problem_.place(StopKind::reload, index++), facility.windows, facility.service, no_zone);
  for (int zone = 0; zone < problem_.sites(StopKind::supply); ++zone) {
    const SupplyPoint& point = problem_.supply_points()[zone];
    add(problem_.place(StopKind::supply, zone), std::array{Window{point.opens, point.opens}}, point.loading, zone);
  }
}

std::pair<StopKind, int> Instance::site_of(Visit visit) const {
  if (!visit.is_transfer()) return {StopKind::customer, visit.customer};
  if (zone(visit.customer) != no_zone) return {StopKind::supply, zone(visit.customer)};
  return {StopKind::reload, visit.customer - problem_.sites(StopKind::customer)};
}

void Instance::count_least_routes() {
  for (int unit = 0; unit < load_units(); ++unit) {
    double load = 0;
    for (const int customer : servable_) {
      const Client& client = clients_[customer];
      double lightest = client.required ? infinity : 0;
      for (const auto& task : client.tasks.variants()) lightest = std::min(lightest, task.value.demand[unit]);
      load += lightest *
              (client.basis != LoadBasis::per_visit && horizon().cyclic ? days() : client.calendar->least_visits());
    }
    double largest = tolerance;
    for (const Group& group : groups_)
      largest = std::max(largest, group.shifts.usual().rules.get<Capacity>().most(unit));
    least_routes_ =
        std::max(least_routes_, static_cast<int>(std::min<double>(visits_, std::ceil(load / largest - 1e-3))));
  }
}

/// Takes the legs to a few near neighbours as typical.
void Instance::measure_legs() {
  double distance = 0;
  double time = 0;
  double service = 0;
  int legs = 0;
  for (const int customer : servable_) {
    const Client& client = clients_[customer];
    const auto count = [&](Place other) {
      const Leg leg = problem_.travel().leg(client.place, other);
      if (!leg.exists() || leg.distance.value() == 0) return;
      distance += leg.distance.value();
      time += leg.time.value();
      service += problem_.customers()[customer].terms.usual().service.value();
      ++legs;
    };
    const std::span near = neighbours(customer);
    for (std::size_t rank = 1; rank < std::min<std::size_t>(near.size(), 6); ++rank) count(clients_[near[rank]].place);
    if (near.size() < 6) count(groups_.front().shifts.usual().end);
  }
  legs = std::max(legs, 1);
  double cost = 0;
  for (const Group& group : groups_) {
    cost += group.shifts.usual().per_distance * distance + group.shifts.usual().per_minute * (time + service);
  }
  scales_ = {.leg_cost = positive_or_one(cost / legs / std::max<double>(1, static_cast<double>(groups_.size()))),
             .leg_distance = positive_or_one(distance / legs),
             .leg_time = positive_or_one(time / legs)};
  const auto move_size = [&](int customer) {
    return clients_[customer].same_driver ? std::min(clients_[customer].calendar->least_visits(), 6) : 1;
  };
  scales_.move_size = std::transform_reduce(servable_.begin(), servable_.end(), 0.0, std::plus{}, move_size) /
                      static_cast<double>(servable_.size());
  missing_road_ = {.distance = 3 * scales_.leg_distance, .time = 3 * scales_.leg_time, .missing = 1};
}

/// The trips to single customers show what hauling a load is worth, and what price makes a customer required.
void Instance::measure_trips() {
  double dearest_trip = scales_.leg_cost;
  double dearest_visit = scales_.leg_cost;
  double penalties = 0;
  double dearest_vehicle = 0;
  double longest = 0;
  for (const double distance : problem_.travel().settings().distances) {
    if (distance < infinity) longest = std::max(longest, distance);
  }
  // A visit may need a detour to any of them.
  double way_to_transfers = 0;
  for (const Client& transfer : std::span(clients_).subspan(problem_.customers().size())) {
    for (const Place place : {clients_[servable_.front()].place, groups_.front().shifts.usual().start})
      way_to_transfers = std::max(way_to_transfers, hop(place, transfer.place, 0).distance);
  }
  Shift dearest{.per_distance = 0};
  for (const Group& group : groups_) {
    const Shift& shift = group.shifts.usual();
    dearest.per_distance = std::max(dearest.per_distance, shift.per_distance);
    dearest.per_minute = std::max(dearest.per_minute, shift.per_minute);
    dearest.per_day = std::max(dearest.per_day, shift.per_day);
    dearest_vehicle = std::max(dearest_vehicle, problem_.entry_of(group.first_vehicle).rates.per_horizon.value());
  }
  for (const int customer : servable_) {
    Client& client = clients_[customer];
    const char* const admits = client.stand_ins != nullptr ? client.stand_ins : client.admits;
    const auto group = std::find(admits, admits + groups_.size(), 1) - admits;
    const Duty& shift = groups_[group].shifts.usual();
    const std::optional<int> supply = problem_.customers()[customer].supply_point;
    const Hop out = hop(supply ? problem_.place(StopKind::supply, *supply) : shift.start, client.place, client.setup);
    const Hop home = hop(client.place, shift.end, 0);
    const DurationSegment last = client.tasks.on(client.calendar->days().front()).windows.back();
    client.remoteness = out.distance + home.distance;
    const double trip = plain_cost(dearest, std::max(client.remoteness, longest) + way_to_transfers,
                                   out.time + last.earliest + last.duration + home.time);
    dearest_visit = std::max(dearest_visit, trip);
    dearest_trip = std::max(dearest_trip, trip * client.calendar->most_visits());
    penalties += client.absence_price;
    double vehicle_size = infinity;
    for (int unit = 0; unit < load_units(); ++unit)
      vehicle_size = std::min(vehicle_size, shift.rules.get<Capacity>().most(unit) * load_scales_[unit]);
    const double haul = plain_cost(shift, client.remoteness, out.time + home.time);
    scales_.haul_cost += haul / std::max(1.0, vehicle_size) / static_cast<double>(servable_.size());
  }
  const double surcharge = reference_ != nullptr ? reference_->day_price + reference_->driver_price : 0;
  price_losses(dearest_trip + surcharge * days(), dearest_visit + surcharge + dearest_vehicle,
               2 * penalties + dearest_vehicle * days() * 2);
}

}  // namespace rondo::search
