#include "compact/data/instance.hpp"

#include <algorithm>

#include "reach/shortcuts.hpp"
#include "routing/patterns.hpp"
#include "routing/proof.hpp"

namespace rondo::compact {
namespace {

/// Adds half of what the checker allows.
double with_grace(double limit) { return widened(limit) + rule_tolerance / 2; }
Minutes with_grace(Minutes limit) { return Minutes(with_grace(limit.value())); }

std::vector<Window> joined(std::vector<Window> windows) {
  std::ranges::sort(windows, {}, &Window::from);
  std::vector<Window> result;
  for (const Window window : windows) {
    if (result.empty() || window.from > result.back().to) result.push_back(window);
    result.back().to = std::max(result.back().to, window.to);
  }
  return result;
}

}  // namespace

bool Instance::needs_names(const Problem& problem) {
  using enum Feature;
  return uses(problem, same_driver) || uses(problem, per_horizon) || uses(problem, max_distance);
}

double Instance::count_arcs(const Problem& problem, std::span<const Access> access, bool by_vehicle) {
  const std::span firsts = problem.vehicle_groups();
  double arcs = 0;
  for (Day day = 0; day < problem.horizon().days; ++day) {
    const auto customers =
        std::ranges::count_if(access, [&](const Access& own) { return own.possible() && own.days[day]; });
    for (std::size_t group = 0; group + 1 < firsts.size(); ++group) {
      const auto layers =
          by_vehicle ? std::min<std::ptrdiff_t>(firsts[group + 1] - firsts[group], std::ssize(access)) : 1;
      if (problem.entry_of(firsts[group]).days[day]) arcs += static_cast<double>(layers * customers * (customers + 1));
    }
  }
  return arcs;
}

Instance::Instance(const Problem& problem, std::span<const Access> access, bool by_vehicle)
    : problem_(problem),
      has_clock_(uses(problem, Feature::windows) || uses(problem, Feature::time_spread) ||
                 uses(problem, Feature::time_band)) {
  for (int index = 0; index < std::ssize(access); ++index) {
    if (access[index].possible()) add_client(index, access[index].days);
  }
  add_layers(by_vehicle);
  close_the_day();
  find_reachable();
}

void Instance::add_client(int index, const DaySet& days) {
  const Customer& customer = problem_.customers()[index];
  Client client{&customer, problem_.customer_place(index), {}, std::vector<Call>(problem_.horizon().days)};
  for (Pattern& pattern : all_patterns(customer, days, problem_.horizon())) {
    std::vector<int> spans(pattern.size());
    for (int visit = 0; visit < std::ssize(pattern); ++visit) {
      const int span = spans[visit] = load_span(customer.basis, pattern, visit, problem_.horizon());
      Call& call = client.calls[pattern[visit]];
      const Terms& terms = customer.terms.on(pattern[visit]);
      if (!call.possible()) call = {joined(terms.windows), {}, {}, terms.service.value(), span, span};
      call.least_span = std::min(call.least_span, span);
      call.most_span = std::max(call.most_span, span);
    }
    client.schedules.push_back({std::move(pattern), std::move(spans)});
  }
  clients_.push_back(std::move(client));
}

void Instance::add_layers(bool by_vehicle) {
  const std::span firsts = problem_.vehicle_groups();
  for (Day day = 0; day < days(); ++day) {
    first_layers_.push_back(static_cast<int>(layers_.size()));
    Load everything(units());
    for (int customer = 0; customer < customers(); ++customer) {
      for (int unit = 0; unit < units(); ++unit)
        everything[unit] += load(customer, day, call(customer, day).most_span, unit);
    }
    for (std::size_t group = 0; group + 1 < firsts.size(); ++group) {
      const VehicleEntry& entry = problem_.entry_of(firsts[group]);
      const int count = std::min(firsts[group + 1] - firsts[group], customers());
      const Window shift = entry.shift.on(day);
      Layer layer{day,
                  &entry,
                  firsts[group],
                  by_vehicle ? 1 : count,
                  false,
                  shift,
                  entry.capacity,
                  {},
                  {},
                  std::min(entry.max_duration, shift.to - shift.from).value()};
      for (int unit = 0; unit < units(); ++unit) {
        layer.capacity[unit] = std::min(entry.capacity[unit], everything[unit]);
        layer.room.push_back(with_grace(layer.capacity[unit]));
      }
      for (const Client& client : clients_)
        layer.admits.push_back(client.calls[day].possible() && problem_.may_serve(layer.vehicle, *client.source));
      for (; entry.days[day] && layer.vehicle < firsts[group] + count; layer.vehicle += layer.count) {
        layers_.push_back(layer);
        layer.is_twin = true;
      }
    }
  }
  first_layers_.push_back(static_cast<int>(layers_.size()));
}

/// The earliest timetable of any routes starts each visit at an opening, or a leg or a spread after another visit.
void Instance::close_the_day() {
  double last_opening = 0;
  double longest_step = 0;
  int chained = customers() + 1;
  for (const Layer& layer : layers_) {
    last_opening = std::max(last_opening, layer.shift.from.value());
    for (int from = 0; from <= depot(); ++from) {
      for (int to = 0; to <= depot(); ++to) {
        if (can_drive(layer, from, to)) longest_step = std::max(longest_step, delay(layer, from, to));
      }
    }
  }
  for (const Client& client : clients_) {
    for (const Call& call : client.calls)
      last_opening = std::max(last_opening, call.possible() ? call.windows.back().from.value() : 0);
    longest_step = std::max(longest_step, client.source->time_spread.value());
    if (client.source->is_spaced()) chained = customers() * days() + 1;
  }
  const Minutes end(last_opening + chained * longest_step);
  for (Layer& layer : layers_) {
    layer.shift.to = std::min(layer.shift.to, end + Minutes(longest_step));
    if (layer.longest < infinity) layer.longest = std::min(layer.longest, (layer.shift.to - layer.shift.from).value());
    end_of_day_ = std::max(end_of_day_, layer.shift.to.value());
  }
  for (Client& client : clients_) {
    for (Call& call : client.calls) {
      if (!call.possible()) continue;
      call.windows.back().to = std::min(call.windows.back().to, end);
      call.open = {call.windows.front().from, call.windows.back().to};
    }
  }
}

void Instance::find_reachable() {
  Shortcuts shortcuts(problem_.travel());
  for (int customer = 0; customer < customers(); ++customer) {
    Client& client = clients_[customer];
    for (Day day = 0; day < days(); ++day) {
      Call& call = client.calls[day];
      Window reach{Minutes::unlimited(), Minutes(0)};
      for (const Layer& layer : layers_on(day)) {
        if (!layer.admits[customer]) continue;
        const Minutes out = shortcuts.from_depot(problem_.depot_place(layer.entry->start), client.place).time;
        const Minutes home = shortcuts.to_depot(client.place, problem_.depot_place(layer.entry->end)).time;
        reach = {std::min(reach.from, layer.shift.from + out),
                 std::max(reach.to, layer.shift.to - home - Minutes(call.service))};
      }
      call.reachable.from = std::clamp(reach.from, call.open.from, call.open.to);
      call.reachable.to = std::clamp(reach.to, call.reachable.from, call.open.to);
    }
  }
}

Leg Instance::leg(const Layer& layer, int from, int to) const {
  const Place start = from == depot() ? problem_.depot_place(layer.entry->start) : clients_[from].place;
  const Place end = to == depot() ? problem_.depot_place(layer.entry->end) : clients_[to].place;
  Leg leg = problem_.travel().leg(start, end);
  if (to != depot() && problem_.travel().moves(start, end)) leg.time += clients_[to].source->setup;
  return leg;
}

double Instance::cost(const Layer& layer, int from, int to) const {
  const Rates& rates = layer.entry->rates;
  return rates.per_distance * leg(layer, from, to).distance.value() + rates.per_minute * delay(layer, from, to) +
         (from == depot() ? rates.per_day.value() : 0);
}

/// Tells whether some route could have this leg, whatever its loads and the time of day.
bool Instance::can_drive(const Layer& layer, int from, int to) const {
  const auto admits = [&](int site) { return site == depot() || layer.admits[site]; };
  if (from == to || !admits(from) || !admits(to) || !leg(layer, from, to).exists()) return false;
  const double closes = to == depot() ? infinity : call(to, layer.day).windows.back().to.value();
  return delay(layer, from, to) <= with_grace(std::min(layer.longest, closes)) &&
         leg(layer, from, to).distance.value() <= with_grace(layer.entry->max_distance.value());
}

bool Instance::has_arc(const Layer& layer, int from, int to) const {
  if (!can_drive(layer, from, to)) return false;
  const auto load = [&](int site, int unit) { return site == depot() ? 0 : least_load(site, layer.day, unit); };
  for (int unit = 0; unit < units(); ++unit) {
    if (load(from, unit) + load(to, unit) > layer.room[unit]) return false;
  }
  if (!has_clock_) return true;
  const auto hours = [&](int site) { return site == depot() ? layer.shift : call(site, layer.day).open; };
  const Minutes way(delay(layer, from, to));
  const bool is_too_early =
      problem_.rules().no_waiting && to != depot() && with_grace(hours(from).to + way) < hours(to).from;
  return hours(from).from + way <= with_grace(hours(to).to) && !is_too_early;
}

/// A leg counts as short if three quarters of all are longer.
double Instance::steps_in_a_day() const {
  std::vector<double> steps;
  for (const Layer& layer : layers_) {
    for (int from = 0; from <= depot(); ++from) {
      for (int to = 0; to <= depot(); ++to) {
        if (has_arc(layer, from, to) && delay(layer, from, to) > 0) steps.push_back(delay(layer, from, to));
      }
    }
  }
  if (steps.empty()) return 0;
  const auto quartile = steps.begin() + std::ssize(steps) / 4;
  std::ranges::nth_element(steps, quartile);
  return end_of_day_ / *quartile;
}

std::set<std::pair<Day, Day>> Instance::spaced_days(int customer) const {
  std::set<std::pair<Day, Day>> pairs;
  if (!clients_[customer].source->is_spaced()) return pairs;
  for (const auto& [days, spans] : clients_[customer].schedules) {
    for (auto second = days.begin(); second != days.end(); ++second)
      std::for_each(days.begin(), second, [&](Day first) { pairs.emplace(first, *second); });
  }
  return pairs;
}

bool Instance::is_reversible() const {
  const auto is_symmetric = [&](const Layer& layer) {
    const bool is_timed = layer.longest < infinity || layer.entry->rates.per_minute > 0;
    for (int from = 0; from <= depot(); ++from) {
      for (int to = 0; to < from; ++to) {
        const Leg there = leg(layer, from, to);
        const Leg back = leg(layer, to, from);
        if (there.distance != back.distance || (is_timed && there.time != back.time)) return false;
      }
    }
    return true;
  };
  return !has_clock_ && std::ranges::all_of(layers_, is_symmetric);
}

double Instance::simple_bound() const {
  std::vector<std::vector<double>> ways_in(depot() + 1, std::vector<double>(days(), infinity));
  for (const Layer& layer : layers_) {
    for (int to = 0; to <= depot(); ++to) {
      for (int from = 0; from <= depot(); ++from) {
        if (has_arc(layer, from, to)) ways_in[to][layer.day] = std::min(ways_in[to][layer.day], cost(layer, from, to));
      }
    }
  }
  double bound = 0;
  DaySet worked;
  for (auto way_in = ways_in.begin(); const Client& client : clients_) {
    double least = client.source->penalty.value_or(Cost::unlimited()).value();
    DaySet certain = client.source->penalty ? DaySet() : every_day();
    for (const Schedule& schedule : client.schedules) {
      double sum = 0;
      DaySet own;
      for (const Day day : schedule.days) {
        sum += (*way_in)[day];
        own.set(day);
      }
      least = std::min(least, sum);
      certain &= own;
    }
    bound += least;
    worked |= certain;
    ++way_in;
  }
  for (Day day = 0; day < days(); ++day) bound += worked[day] ? ways_in.back()[day] : 0;
  return bound;
}

}  // namespace rondo::compact
