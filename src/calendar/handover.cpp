#include "calendar/handover.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string>

#include "model/features.hpp"
#include "model/stays.hpp"

namespace rondo::calendar {
namespace {

/// Makes each vehicle an entry of its own, in the order of the vehicles.
void split_fleet(const Problem& problem, ProblemData& data) {
  data.fleet.clear();
  for (const auto& [name, entry] : problem.vehicles()) {
    VehicleEntry& single = data.fleet.emplace_back(problem.fleet()[entry]);
    single.id = name;
    single.count.reset();
  }
  const auto restate = [&](std::optional<std::vector<std::string>>& listed) {
    if (!listed) return;
    std::vector<std::string> names;
    for (int vehicle = 0; vehicle < std::ssize(problem.vehicles()); ++vehicle) {
      if (problem.is_among(vehicle, *listed)) names.push_back(problem.vehicles()[vehicle].name);
    }
    listed = std::move(names);
  };
  for (Customer& customer : data.customers) {
    restate(customer.vehicles);
    restate(customer.prefers.vehicles);
  }
}

/// Gives the matrix one more row and column, which are those of this place.
void copy_place(Place place, const std::string& id, TravelSettings& travel) {
  const std::size_t side = travel.ids.size();
  for (std::vector<double>* const cells : {&travel.distances, &travel.durations}) {
    std::vector<double> grown;
    for (std::size_t from = 0; from <= side && !cells->empty(); ++from) {
      const std::span row = std::span(*cells).subspan((from < side ? from : place) * side, side);
      grown.insert(grown.end(), row.begin(), row.end());
      grown.push_back(row[place]);
    }
    *cells = std::move(grown);
  }
  travel.ids.push_back(id);
}

/// The customer at whose place the vehicle stays may be no part of what is left to plan.
int add_lodging(const Stay& stay, const std::string& vehicle, ProblemData& data) {
  std::string id = "the lodging of " + vehicle;
  for (bool is_taken = true; std::exchange(is_taken, false); id += is_taken ? "'" : "") {
    data.for_each_site([&](const Site& site) { is_taken = is_taken || site.id == id; });
    is_taken = is_taken || std::ranges::count(data.travel.ids, id) > 0;
  }
  if (!data.travel.ids.empty()) copy_place(stay.place, id, data.travel);
  data.depots.push_back({id, stay.site->name, stay.site->point, {}});
  return static_cast<int>(data.depots.size()) - 1;
}

/// Follows the load of a tour, whose routes are in the order of their days, since its last transfer.
void load_up(const Problem& problem, std::span<const PlannedRoute> settled, std::span<const PlannedRoute* const> tour,
             const VehicleEntry& entry, Lodging& lodging) {
  const auto days_of = [&](const std::string& id) {
    Pattern days;
    for (const PlannedRoute& route : settled) {
      if (std::ranges::count(route.stops, id, &PlannedStop::id) > 0) days.push_back(route.day);
    }
    std::ranges::sort(days);
    return days;
  };
  lodging.peak = lodging.collected = Load(entry.capacity.size());
  for (const PlannedRoute* route : tour) {
    for (const PlannedStop& stop : route->stops) {
      if (stop.kind == StopKind::reload || stop.kind == StopKind::supply)
        lodging.peak = lodging.collected = Load(entry.capacity.size());
      const std::optional<int> index = problem.find_customer(stop.id);
      if (!index) continue;
      const Customer& customer = problem.customers()[*index];
      const int span = settled_span(customer, days_of(stop.id), route->day, problem.horizon());
      const Terms terms = customer.terms_of_visit(route->day, span, problem.horizon());
      for (std::size_t unit = 0; unit < entry.capacity.size(); ++unit) {
        double& collected = lodging.collected[unit];
        collected = std::min(collected + terms.pickup_in(unit), entry.capacity[unit]);
        lodging.peak[unit] = std::clamp(lodging.peak[unit] + terms.demand[unit], collected, entry.capacity[unit]);
      }
    }
  }
}

void hand_over(const Problem& problem, std::span<const PlannedRoute> settled, Day first, ProblemData& data) {
  split_fleet(problem, data);
  const Horizon& horizon = problem.horizon();
  const Stays stays(problem, settled);
  std::map<int, std::vector<const PlannedRoute*>> driven;
  for (const PlannedRoute& route : settled) driven[problem.find_vehicle(route.vehicle).value()].push_back(&route);
  for (auto& [vehicle, routes] : driven) {
    VehicleEntry& entry = data.fleet[vehicle];
    entry.rates.per_horizon = Cost(0);
    entry.handover.day = first;
    for (const PlannedRoute* route : routes) {
      if (horizon.week(route->day) == horizon.week(first))
        entry.handover.worked += route->back.value() - route->departure;
    }
    const Stay* const stay = stays.after(first - 1, entry.id);
    if (stay == nullptr || first >= horizon.days) continue;
    std::ranges::sort(routes, {}, &PlannedRoute::day);
    Lodging lodging{add_lodging(*stay, entry.id, data), stay->night, {}, {}};
    load_up(problem, settled, std::span(routes).last(stay->night), entry, lodging);
    entry.handover.away = std::move(lodging);
  }
}

}  // namespace

void limit_fleet(const Problem& problem, std::span<const PlannedRoute> settled, Day first, Day end, ProblemData& data) {
  const bool leaves_traces = uses(problem, Feature::per_horizon) || uses(problem, Feature::max_weekly_duration) ||
                             std::ranges::any_of(settled, [&](const PlannedRoute& route) {
                               return route.overnight && route.day + 1 == first;
                             });
  if (!settled.empty() && leaves_traces) hand_over(problem, settled, first, data);
  for (VehicleEntry& entry : data.fleet) entry.days &= (every_day() << first) & ~(every_day() << end);
}

int settled_span(const Customer& customer, std::span<const Day> days, Day day, const Horizon& horizon) {
  const auto visit = static_cast<int>(std::ranges::lower_bound(days, day) - days.begin());
  const int span = load_span(customer.basis, days, visit, {customer.visits, horizon});
  if (const auto* const rhythm = std::get_if<Rhythm>(&customer.visits.rule)) return std::min(span, rhythm->gap);
  const auto* const gaps = std::get_if<GapRule>(&customer.visits.rule);
  return gaps != nullptr ? std::min(span, gaps->max_gap.value_or(span)) : span;
}

}  // namespace rondo::calendar
