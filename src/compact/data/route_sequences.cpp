#include "compact/data/route_sequences.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "lp/linear_relaxation.hpp"
#include "lp/sum.hpp"

namespace rondo::compact {
namespace {

/// A customer's visit: when it roughly starts, and the variable for when it does.
using Starts = std::vector<std::pair<double, int>>;

bool keeps_limits(const Instance& instance, const RouteSequence& route, std::span<const Pattern> days) {
  const Layer& layer = instance.layers()[route.layer];
  Load load(instance.units());
  for (const SequencedStop stop : route.stops) {
    const Pattern& own = days[stop.customer];
    const auto visit = static_cast<int>(std::ranges::find(own, layer.day) - own.begin());
    const int span = load_span(instance.client(stop.customer).source->basis, own, visit, instance.problem().horizon());
    for (int unit = 0; unit < instance.units(); ++unit)
      load[unit] += instance.load(stop.customer, layer.day, span, unit);
  }
  return std::ranges::equal(load, layer.entry->capacity,
                            [](double amount, double most) { return amount <= widened(most) + rule_tolerance; });
}

/// Returns the days on which each customer is visited.
std::vector<Pattern> visit_days(const Instance& instance, const RouteSequences& sequences) {
  std::vector<Pattern> days(instance.customers());
  for (const RouteSequence& route : sequences) {
    for (const SequencedStop stop : route.stops) days[stop.customer].push_back(instance.layers()[route.layer].day);
  }
  for (Pattern& pattern : days) std::ranges::sort(pattern);
  return days;
}

/// Returns the vehicle's cost for a minute, as a share of the highest in the fleet.
double relative_wage(const Instance& instance, const Layer& layer) {
  double highest = 0;
  for (const VehicleEntry& entry : instance.problem().fleet()) highest = std::max(highest, entry.rates.per_minute);
  return highest > 0 ? layer.entry->rates.per_minute / highest : 0;
}

/// A variable for each stop's start, in the order of the sequences.
void add_route_times(const Instance& instance, const RouteSequence& route, lp::Model& model,
                     std::vector<Starts>& starts) {
  using lp::Sum;
  const Layer& layer = instance.layers()[route.layer];
  const int first = static_cast<int>(model.variables.size());
  // An understated size gives a finer unit, in which the solver's tolerance is about the rounding error of the times.
  const double size = 4e-4 * instance.end_of_day();
  for (int last = instance.depot(); const auto [customer, start] : route.stops) {
    const std::vector<Window>& windows = instance.call(customer, layer.day).windows;
    const Window window = std::ranges::min(windows, {}, [&, start = start](Window own) {
      return std::max(own.from.value() - start, start - own.to.value());
    });
    // Among the cheapest timetables, an early one.
    const int variable =
        model.add(lp::Variable{.cost = 1e-3, .lower = window.from.value(), .upper = window.to.value(), .size = size});
    starts[customer].emplace_back(start, variable);
    const double delay = instance.delay(layer, std::exchange(last, customer), customer);
    lp::Row row =
        lp::at_most((variable == first ? layer.shift.from.value() : Sum::of(variable - 1)) + delay, Sum::of(variable));
    if (variable != first && instance.problem().rules().no_waiting) row.lower = row.upper;
    model.add(std::move(row));
  }
  const int last = static_cast<int>(model.variables.size()) - 1;
  const Sum departure = Sum::of(first) - instance.delay(layer, instance.depot(), route.stops.front().customer);
  const Sum back = Sum::of(last) + instance.delay(layer, route.stops.back().customer, instance.depot());
  model.add(lp::at_most(back, layer.shift.to.value()));
  model.add(lp::at_most(back - departure, layer.longest));
  // Where minutes are free, a short day is still the better one.
  const double weight = 1 + 1e6 * relative_wage(instance, layer);
  model.variables[first].cost -= weight;
  model.variables[last].cost += weight;
}

std::optional<std::vector<double>> find_starts(const Instance& instance, const RouteSequences& sequences) {
  using lp::Sum;
  lp::Model model;
  std::vector<Starts> starts(instance.customers());
  for (const RouteSequence& route : sequences) add_route_times(instance, route, model, starts);
  for (int customer = 0; customer < instance.customers(); ++customer) {
    const Customer& rules = *instance.client(customer).source;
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
  if (sequences.empty()) return std::vector<double>();
  const Deadline never;
  lp::LinearRelaxation relaxation(model, never);
  if (relaxation.solve() != lp::Outcome::optimal) return std::nullopt;
  // The solver's tolerance grows with the length of the day, and the checker's does not.
  std::vector<double> times(model.variables.size());
  std::ranges::transform(relaxation.values(), model.variables, times.begin(),
                         [](double time, const lp::Variable& own) { return std::clamp(time, own.lower, own.upper); });
  const auto is_broken = [&](const lp::Row& row) {
    const double time = row.terms.empty() ? 0 : times[row.terms.back().index];
    return lp::violation(row, times) > rule_tolerance / 2 + rounding_error(time);
  };
  if (std::ranges::any_of(model.rows, is_broken)) return std::nullopt;
  return times;
}

PlannedRoute plan_route(const Instance& instance, const RouteSequence& route, int vehicle,
                        std::span<const double> starts) {
  const Layer& layer = instance.layers()[route.layer];
  const Minutes departure(starts.front() - instance.delay(layer, instance.depot(), route.stops.front().customer));
  PlannedRoute planned{
      layer.day, instance.problem().vehicles()[vehicle].name, std::max(departure, layer.shift.from), {}, {}, {}};
  Leg driven{Distance(0), planned.departure};
  int here = instance.depot();
  for (auto start = starts.begin(); const SequencedStop stop : route.stops) {
    driven = driven + instance.leg(layer, std::exchange(here, stop.customer), stop.customer);
    const Minutes begin(*start++);
    const Minutes end = begin + Minutes(instance.call(here, layer.day).service);
    planned.stops.push_back({instance.client(here).source->id, std::min(driven.time, begin), begin, end});
    driven.time = end;
  }
  driven = driven + instance.leg(layer, here, instance.depot());
  planned.back = driven.time;
  planned.distance = driven.distance;
  return planned;
}

}  // namespace

RouteSequences overloaded_routes(const Instance& instance, RouteSequences sequences) {
  const std::vector<Pattern> days = visit_days(instance, sequences);
  std::erase_if(sequences, [&](const RouteSequence& route) { return keeps_limits(instance, route, days); });
  return sequences;
}

std::optional<Realised> realise(const Instance& instance, const RouteSequences& sequences) {
  Realised plan;
  for (int customer = 0; const Pattern& days : visit_days(instance, sequences)) {
    if (days.empty()) plan.cost += instance.client(customer).source->penalty.value_or(Cost::unlimited()).value();
    ++customer;
  }
  if (plan.cost == infinity || !overloaded_routes(instance, sequences).empty()) return std::nullopt;
  const std::optional<std::vector<double>> starts = find_starts(instance, sequences);
  if (!starts) return std::nullopt;

  std::map<int, int> taken;
  std::set<int> vehicles;
  for (std::span<const double> left = *starts; const RouteSequence& route : sequences) {
    const Layer& layer = instance.layers()[route.layer];
    if (taken[route.layer] == layer.count) return std::nullopt;
    const int vehicle = layer.vehicle + taken[route.layer]++;
    const PlannedRoute& planned = plan.routes.emplace_back(plan_route(instance, route, vehicle, left));
    left = left.subspan(route.stops.size());
    const double distance = planned.distance.value().value();
    if (distance > widened(layer.entry->max_distance.value()) + rule_tolerance) return std::nullopt;
    const Rates& rates = layer.entry->rates;
    plan.cost += rates.per_day.value() + rates.per_distance * distance +
                 rates.per_minute * (planned.back.value() - planned.departure).value();
    if (vehicles.insert(vehicle).second) plan.cost += rates.per_horizon.value();
  }
  std::ranges::stable_sort(plan.routes, {}, &PlannedRoute::day);
  return plan;
}

RouteSequences sequences_of(const Instance& instance, std::span<const PlannedRoute> routes) {
  std::map<std::string_view, int> numbers;
  for (int customer = 0; customer < instance.customers(); ++customer)
    numbers[instance.client(customer).source->id] = customer;
  RouteSequences sequences;
  for (const PlannedRoute& route : routes) {
    int layer = instance.first_layer(route.day + 1) - 1;
    while (instance.layers()[layer].vehicle > instance.problem().find_vehicle(route.vehicle).value()) --layer;
    RouteSequence& sequence = sequences.emplace_back(RouteSequence{layer, {}});
    for (const PlannedStop& stop : route.stops) sequence.stops.push_back({numbers.at(stop.id), stop.start.value()});
  }
  return sequences;
}

}  // namespace rondo::compact
