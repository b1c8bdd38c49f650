#include "compact/sketch.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "lp/simplex.hpp"
#include "lp/sum.hpp"

namespace rondo::compact {
namespace {

/// A customer's visit: when it roughly starts, and the variable for when it does.
using Starts = std::vector<std::pair<double, int>>;

bool keeps_limits(const Setting& setting, const SketchedRoute& route, std::span<const Pattern> days) {
  const Layer& layer = setting.layers()[route.layer];
  Load room = layer.capacity;
  for (const SketchedStop stop : route.stops) {
    const Pattern& own = days[stop.customer];
    const auto visit = static_cast<int>(std::ranges::find(own, layer.day) - own.begin());
    const int span = load_span(setting.client(stop.customer).source->basis, own, visit, setting.problem().horizon());
    for (int unit = 0; unit < setting.units(); ++unit)
      room[unit] -= span * setting.demand(stop.customer, layer.day, unit);
  }
  return std::ranges::all_of(room, [](double left) { return left >= -rule_tolerance; });
}

/// A variable for each stop's start, in the order of the sketch.
void add_route_times(const Setting& setting, const SketchedRoute& route, lp::Model& model,
                     std::vector<Starts>& starts) {
  using lp::Sum;
  const Layer& layer = setting.layers()[route.layer];
  const int first = static_cast<int>(model.variables.size());
  for (int last = setting.depot(); const auto [customer, start] : route.stops) {
    const std::vector<Window>& windows = setting.call(customer, layer.day).windows;
    const Window window = std::ranges::min(windows, {}, [&, start = start](Window own) {
      return std::max(own.from.value() - start, start - own.to.value());
    });
    // Among the cheapest timetables, an early one.
    const int variable =
        model.add(lp::Variable{.cost = 1e-3, .lower = window.from.value(), .upper = window.to.value()});
    starts[customer].emplace_back(start, variable);
    const double delay = setting.delay(layer, std::exchange(last, customer), customer);
    lp::Row row =
        lp::at_most((variable == first ? layer.shift.from.value() : Sum::of(variable - 1)) + delay, Sum::of(variable));
    if (variable != first && setting.problem().rules().no_waiting) row.lower = row.upper;
    model.add(std::move(row));
  }
  const int last = static_cast<int>(model.variables.size()) - 1;
  const Sum departure = Sum::of(first) - setting.delay(layer, setting.depot(), route.stops.front().customer);
  const Sum back = Sum::of(last) + setting.delay(layer, route.stops.back().customer, setting.depot());
  model.add(lp::at_most(back, layer.shift.to.value()));
  model.add(lp::at_most(back - departure, layer.longest));
  // Where minutes are free, a short day is still the better one.
  const double weight = 1 + 1e6 * layer.entry->rates.per_minute;
  model.variables[first].cost -= weight;
  model.variables[last].cost += weight;
}

std::optional<std::vector<double>> find_starts(const Setting& setting, const Sketch& sketch) {
  using lp::Sum;
  lp::Model model;
  std::vector<Starts> starts(setting.customers());
  for (const SketchedRoute& route : sketch) add_route_times(setting, route, model, starts);
  for (int customer = 0; customer < setting.customers(); ++customer) {
    const Customer& rules = *setting.client(customer).source;
    Starts& own = starts[customer];
    std::ranges::sort(own);
    for (std::size_t later = 1; later < own.size() && rules.is_spaced(); ++later) {
      if (rules.time_spread > Minutes(0))
        model.add(lp::at_most(Sum::of(own[later - 1].second) + rules.time_spread.value(), Sum::of(own[later].second)));
      for (std::size_t earlier = 0; earlier < later; ++earlier) {
        const double band = rules.time_band.value();
        model.add(lp::Row{.terms = {{own[later].second, 1}, {own[earlier].second, -1}}, .lower = -band, .upper = band});
      }
    }
  }
  if (sketch.empty()) return std::vector<double>();
  const Deadline never;
  lp::Simplex simplex(model, never);
  if (simplex.solve_dual() != lp::Outcome::optimal) return std::nullopt;
  const auto is_broken = [&](const lp::Row& row) { return lp::breach(row, simplex.values()) > rule_tolerance / 2; };
  if (std::ranges::any_of(model.rows, is_broken)) return std::nullopt;
  return std::vector(simplex.values().begin(), simplex.values().end());
}

PlannedRoute plan_route(const Setting& setting, const SketchedRoute& route, int vehicle,
                        std::span<const double> starts) {
  const Layer& layer = setting.layers()[route.layer];
  const Minutes departure(starts.front() - setting.delay(layer, setting.depot(), route.stops.front().customer));
  PlannedRoute planned{
      layer.day, setting.problem().vehicles()[vehicle].name, std::max(departure, layer.shift.from), {}, {}, {}};
  Leg driven{Distance(0), planned.departure};
  int here = setting.depot();
  for (auto start = starts.begin(); const SketchedStop stop : route.stops) {
    driven = driven + setting.leg(layer, std::exchange(here, stop.customer), stop.customer);
    const Minutes begin(*start++);
    const Minutes end = begin + Minutes(setting.call(here, layer.day).service);
    planned.stops.push_back({setting.client(here).source->id, std::min(driven.time, begin), begin, end});
    driven.time = end;
  }
  driven = driven + setting.leg(layer, here, setting.depot());
  planned.back = driven.time;
  planned.distance = driven.distance;
  return planned;
}

}  // namespace

std::optional<Realised> realise(const Setting& setting, const Sketch& sketch) {
  std::vector<Pattern> days(setting.customers());
  for (const SketchedRoute& route : sketch) {
    for (const SketchedStop stop : route.stops) days[stop.customer].push_back(setting.layers()[route.layer].day);
  }
  Realised plan;
  for (int customer = 0; customer < setting.customers(); ++customer) {
    std::ranges::sort(days[customer]);
    if (days[customer].empty())
      plan.cost += setting.client(customer).source->penalty.value_or(Cost::unlimited()).value();
  }
  const auto fits = [&](const SketchedRoute& route) { return keeps_limits(setting, route, days); };
  if (plan.cost == infinity || !std::ranges::all_of(sketch, fits)) return std::nullopt;
  const std::optional<std::vector<double>> starts = find_starts(setting, sketch);
  if (!starts) return std::nullopt;

  std::map<int, int> taken;
  std::set<int> vehicles;
  for (std::span<const double> left = *starts; const SketchedRoute& route : sketch) {
    const Layer& layer = setting.layers()[route.layer];
    if (taken[route.layer] == layer.count) return std::nullopt;
    const int vehicle = layer.vehicle + taken[route.layer]++;
    const PlannedRoute& planned = plan.routes.emplace_back(plan_route(setting, route, vehicle, left));
    left = left.subspan(route.stops.size());
    const double distance = planned.distance.value().value();
    if (distance > layer.entry->max_distance.value() + rule_tolerance) return std::nullopt;
    const Rates& rates = layer.entry->rates;
    plan.cost += rates.per_day.value() + rates.per_distance * distance +
                 rates.per_minute * (planned.back.value() - planned.departure).value();
    if (vehicles.insert(vehicle).second) plan.cost += rates.per_horizon.value();
  }
  std::ranges::stable_sort(plan.routes, {}, &PlannedRoute::day);
  return plan;
}

Sketch sketch_of(const Setting& setting, std::span<const PlannedRoute> routes) {
  std::map<std::string_view, int> numbers;
  for (int customer = 0; customer < setting.customers(); ++customer)
    numbers[setting.client(customer).source->id] = customer;
  Sketch sketch;
  for (const PlannedRoute& route : routes) {
    int layer = setting.first_layer(route.day + 1) - 1;
    while (setting.layers()[layer].vehicle > setting.problem().find_vehicle(route.vehicle).value()) --layer;
    SketchedRoute& sketched = sketch.emplace_back(SketchedRoute{layer, {}});
    for (const PlannedStop& stop : route.stops) sketched.stops.push_back({numbers.at(stop.id), stop.start.value()});
  }
  return sketch;
}

}  // namespace rondo::compact
