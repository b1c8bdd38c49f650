#include "compact/cp/routing_space.hpp"

#include <gecode/minimodel.hh>
#include <map>

#include "routing/crossing.hpp"

namespace rondo::compact {
namespace {

using Gecode::BoolVar;
using Gecode::BoolVarArgs;
using Gecode::IntArgs;
using Gecode::IntVar;
using Gecode::IntVarArgs;

constexpr double cost_room = 1e9;

double cost_ceiling(const Instance& instance, const Incumbent& incumbent) {
  double dearest = 0;
  for (const Layer& layer : instance.layers()) {
    for (int from = 0; from <= instance.depot(); ++from) {
      for (int to = 0; to <= instance.depot(); ++to) {
        if (instance.has_arc(layer, from, to))
          dearest = std::max(dearest, instance.cost(layer, from, to) + layer.entry->rates.per_horizon.value());
      }
    }
  }
  double ceiling = 2 * dearest * instance.customers() * instance.days();
  for (int customer = 0; customer < instance.customers(); ++customer)
    ceiling += instance.client(customer).source->penalty.value_or(Cost(0)).value();
  return std::min(ceiling, incumbent.cutoff());
}

/// Where the condition holds, `later` is at least `gap` above `earlier`.
void precede(Gecode::Space& home, const BoolVar& condition, const IntVar& earlier, int gap, const IntVar& later) {
  Gecode::linear(home, IntArgs({1, -1}), IntVarArgs({later, earlier}), Gecode::IRT_GQ, gap, Gecode::imp(condition));
}

}  // namespace

RoutingSpace::RoutingSpace(const Instance& instance, const Incumbent& incumbent, std::optional<Day> day)
    : instance_(instance),
      incumbent_(incumbent),
      only_day_(day),
      costs_(cost_ceiling(instance, incumbent), cost_room),
      times_(instance.end_of_day(), amount_room),
      schedules_(*this, instance.customers()),
      visited_(*this, cell(instance.days(), 0), 0, 1),
      next_(*this, visited_.size(), 0, instance.depot()),
      previous_(*this, visited_.size(), 0, instance.depot()),
      layers_(*this, visited_.size(), 0, static_cast<int>(instance.layers().size())),
      starts_(*this, visited_.size(), 0, times_.room()),
      day_costs_(*this, instance.days(), 0, costs_.room()),
      total_(*this, 0, costs_.room()) {
  IntVarArgs charges;
  BoolVarArgs decisions;
  const IntVarArgs spans = add_day_choice(charges);
  for (Day own = day.value_or(0); own <= day.value_or(instance.days() - 1); ++own) {
    const Arcs arcs = add_sequence(own);
    add_costs(own);
    add_loads(own, arcs, spans);
    add_distances(own, arcs);
    add_times(own, arcs, decisions);
    if (instance.problem().rules().no_crossings) add_no_crossings(arcs);
  }
  if (day) {
    Gecode::rel(*this, total_ == day_costs_[*day]);
  } else {
    add_spacing(decisions);
    add_vehicles(charges);
    Gecode::linear(*this, charges + IntVarArgs(day_costs_), Gecode::IRT_EQ, total_);
  }
  decisions_ = Gecode::BoolVarArray(*this, decisions);
}

RoutingSpace::RoutingSpace(RoutingSpace& other)
    : Gecode::Space(other),
      instance_(other.instance_),
      incumbent_(other.incumbent_),
      only_day_(other.only_day_),
      costs_(other.costs_),
      times_(other.times_) {
  for (const auto array : {&RoutingSpace::schedules_, &RoutingSpace::next_, &RoutingSpace::previous_,
                           &RoutingSpace::layers_, &RoutingSpace::starts_, &RoutingSpace::day_costs_})
    (this->*array).update(*this, other.*array);
  visited_.update(*this, other.visited_);
  decisions_.update(*this, other.decisions_);
  total_.update(*this, other.total_);
}

/// Returns the spans, by day and customer.
IntVarArgs RoutingSpace::add_day_choice(IntVarArgs& charges) {
  IntVarArgs spans(*this, visited_.size(), 0, instance_.days());
  for (int customer = 0; customer < instance_.customers(); ++customer) {
    const Client& client = instance_.client(customer);
    const int count = static_cast<int>(client.schedules.size());
    schedules_[customer] = IntVar(*this, 0, count);
    std::vector<IntArgs> table(instance_.days(), IntArgs::create(count + 1, 0, 0));
    for (int index = 0; index < count; ++index) {
      const auto& [days, own] = client.schedules[index];
      for (std::size_t visit = 0; visit < days.size(); ++visit) table[days[visit]][index] = own[visit];
    }
    for (Day day = 0; day < instance_.days(); ++day) {
      Gecode::element(*this, table[day], schedules_[customer], spans[cell(day, customer)]);
      Gecode::rel(*this, spans[cell(day, customer)], Gecode::IRT_GR, 0, visited_[cell(day, customer)]);
    }
    if (client.source->penalty) {
      IntArgs penalties = IntArgs::create(count + 1, 0, 0);
      penalties[count] = costs_.down(client.source->penalty->value());
      charges << Gecode::expr(*this, Gecode::element(penalties, schedules_[customer]));
    } else {
      Gecode::rel(*this, schedules_[customer] < count);
    }
  }
  return spans;
}

RoutingSpace::Arcs RoutingSpace::add_sequence(Day day) {
  const std::span layers = instance_.layers_on(day);
  const int depot = instance_.depot();
  const int none = static_cast<int>(layers.size());
  Arcs arcs(*this, depot * depot, 0, 1);
  IntVarArgs first_layers;
  for (int from = 0; from < depot; ++from) {
    const int own = cell(day, from);
    for (const IntVar& neighbour : {next_[own], previous_[own]})
      Gecode::rel(*this, neighbour, Gecode::IRT_NQ, from, visited_[own]);
    Gecode::rel(*this, layers_[own] <= none);
    Gecode::rel(*this, layers_[own], Gecode::IRT_NQ, none, visited_[own]);
    for (int layer = 0; layer < none; ++layer) {
      if (!layers[layer].admits[from]) Gecode::rel(*this, layers_[own] != layer);
      if (!instance_.has_arc(layers[layer], depot, from))
        Gecode::rel(*this, previous_[own] != depot || layers_[own] != layer);
      if (!instance_.has_arc(layers[layer], from, depot))
        Gecode::rel(*this, next_[own] != depot || layers_[own] != layer);
    }
    first_layers << Gecode::expr(*this, Gecode::ite(previous_[own] == depot, layers_[own], none));
    for (int to = 0; to < depot; ++to) {
      const BoolVar& arc = arcs[from * depot + to];
      const bool exists =
          std::ranges::any_of(layers, [&](const Layer& layer) { return instance_.has_arc(layer, from, to); });
      if (!exists) Gecode::rel(*this, arc, Gecode::IRT_EQ, 0);
      if (from == to) continue;
      Gecode::rel(*this, next_[own], Gecode::IRT_EQ, to, arc);
      Gecode::rel(*this, previous_[cell(day, to)], Gecode::IRT_EQ, from, arc);
      Gecode::rel(*this, layers_[own], Gecode::IRT_EQ, layers_[cell(day, to)], Gecode::imp(arc));
    }
  }
  for (int layer = 0; layer < none; ++layer)
    Gecode::count(*this, first_layers, layer, Gecode::IRT_LQ, layers[layer].count);
  // Counting the stops rules subtours out.
  add_running_sum(day, arcs, IntVarArgs(*this, depot, 1, 1), IntArgs::create(none + 1, depot, 0));
  return arcs;
}

template <class Weight>
IntVar RoutingSpace::look_up(Day day, int customer, const IntVar& neighbour, Weight weight) {
  const std::span layers = instance_.layers_on(day);
  const int width = instance_.depot() + 1;
  const int height = static_cast<int>(layers.size()) + 1;
  // Where only one of the two says that there is no visit, the value counts for nothing, but must not look cheap.
  IntArgs table = IntArgs::create(width * height, -1, 0);
  table[(height - 1) * width + customer] = 0;
  for (int layer = 0; layer < height - 1; ++layer) {
    for (int other = 0; other < width; ++other)
      table[layer * width + other] = other == customer ? -1 : weight(layers[layer], other);
  }
  const IntVar result(*this, 0, Gecode::Int::Limits::max);
  Gecode::element(*this, Gecode::IntSharedArray(table), neighbour, width, layers_[cell(day, customer)], height, result);
  return result;
}

/// Summed both by the ways in and by the ways out, since either may be the tighter.
void RoutingSpace::add_costs(Day day) {
  const int depot = instance_.depot();
  for (const bool by_ways_in : {true, false}) {
    IntVarArgs parts;
    for (int customer = 0; customer < depot; ++customer) {
      const auto cost = [&](const Layer& layer, int other, bool inward) {
        const auto [from, to] = inward ? std::pair(other, customer) : std::pair(customer, other);
        if (!instance_.has_arc(layer, from, to)) return -1;
        return inward == by_ways_in || other == depot ? costs_.down(instance_.cost(layer, from, to)) : 0;
      };
      parts << look_up(day, customer, previous_[cell(day, customer)],
                       [&](const Layer& layer, int other) { return cost(layer, other, true); });
      parts << look_up(day, customer, next_[cell(day, customer)],
                       [&](const Layer& layer, int other) { return cost(layer, other, false); });
    }
    Gecode::linear(*this, parts, Gecode::IRT_EQ, day_costs_[day]);
  }
}

/// Along a route the amounts add up, to no more than the limit of its layer.
void RoutingSpace::add_running_sum(Day day, const Arcs& arcs, const IntVarArgs& amounts, const IntArgs& limits) {
  const int count = instance_.customers();
  const IntVarArgs sums(*this, count, 0, Gecode::Int::Limits::max);
  for (int to = 0; to < count; ++to) {
    Gecode::rel(*this, sums[to] >= amounts[to]);
    Gecode::rel(*this, sums[to] <= Gecode::element(limits, layers_[cell(day, to)]));
    for (int from = 0; from < count; ++from) {
      if (!arcs[from * count + to].zero())
        Gecode::linear(*this, IntArgs({1, -1, -1}), IntVarArgs({sums[to], sums[from], amounts[to]}), Gecode::IRT_GQ, 0,
                       Gecode::imp(arcs[from * count + to]));
    }
  }
}

void RoutingSpace::add_loads(Day day, const Arcs& arcs, const IntVarArgs& spans) {
  for (int unit = 0; unit < instance_.units(); ++unit) {
    double largest = 0;
    for (const Layer& layer : instance_.layers_on(day)) largest = std::max(largest, layer.room[unit]);
    const Scale scale(largest, amount_room);
    IntArgs limits;
    for (const Layer& layer : instance_.layers_on(day)) limits << scale.down(layer.room[unit]);
    IntVarArgs amounts;
    for (int customer = 0; customer < instance_.customers(); ++customer) {
      IntArgs by_span;
      for (int span = 0; span <= instance_.call(customer, day).most_span; ++span)
        by_span << scale.down(instance_.load(customer, day, span, unit));
      amounts << Gecode::expr(*this, Gecode::element(by_span, spans[cell(day, customer)]));
    }
    add_running_sum(day, arcs, amounts, limits << 0);
  }
}

void RoutingSpace::add_distances(Day day, const Arcs& arcs) {
  double longest = 0;
  for (const Layer& layer : instance_.layers_on(day)) {
    if (layer.entry->max_distance < Distance::unlimited())
      longest = std::max(longest, layer.entry->max_distance.value());
  }
  if (longest == 0) return;
  const Scale scale(longest, amount_room);
  IntArgs limits;
  for (const Layer& layer : instance_.layers_on(day)) limits << scale.down(layer.entry->max_distance.value());
  IntVarArgs amounts;
  for (int customer = 0, depot = instance_.depot(); customer < depot; ++customer) {
    const auto length = [&](const Layer& layer, int from, int to) {
      return layer.entry->max_distance < Distance::unlimited()
                 ? scale.down(instance_.leg(layer, from, to).distance.value())
                 : 0;
    };
    const IntVar in = look_up(day, customer, previous_[cell(day, customer)],
                              [&](const Layer& layer, int from) { return length(layer, from, customer); });
    const IntVar home = look_up(day, customer, next_[cell(day, customer)], [&](const Layer& layer, int to) {
      return to == depot ? length(layer, customer, to) : 0;
    });
    amounts << Gecode::expr(*this, in + home);
  }
  add_running_sum(day, arcs, amounts, limits << 0);
}

/// A start stands for the time rounded down, so the difference of two may be rounded either way.
void RoutingSpace::add_times(Day day, const Arcs& arcs, BoolVarArgs& decisions) {
  const std::span layers = instance_.layers_on(day);
  const int depot = instance_.depot();
  const bool is_limited = uses(instance_.problem(), Feature::max_duration);
  const IntVarArgs departures(*this, is_limited ? depot : 0, 0, times_.room());
  for (int from = 0; from < depot; ++from) {
    const int own = cell(day, from);
    const Call& call = instance_.call(from, day);
    if (!call.possible() || layers.empty()) continue;
    Gecode::dom(*this, starts_[own], times_.down(call.reachable.from.value()), times_.down(call.reachable.to.value()));
    for (std::size_t gap = 1; gap < call.windows.size(); ++gap) {
      const BoolVar is_after(*this, 0, 1);
      Gecode::rel(*this, is_after >> (visited_[own] && starts_[own] >= times_.down(call.windows[gap].from.value())));
      Gecode::rel(*this, is_after || !visited_[own] || starts_[own] <= times_.down(call.windows[gap - 1].to.value()));
      decisions << is_after;
    }
    for (int to = 0; to < depot; ++to) {
      const BoolVar& arc = arcs[from * depot + to];
      if (arc.zero()) continue;
      const double delay = instance_.delay(layers.front(), from, to);
      precede(*this, arc, starts_[own], times_.down(delay), starts_[cell(day, to)]);
      if (instance_.problem().rules().no_waiting)
        precede(*this, arc, starts_[cell(day, to)], -times_.up(delay), starts_[own]);
      if (is_limited) precede(*this, arc, departures[to], 0, departures[from]);
    }
    for (int index = 0; const Layer& layer : layers) {
      const BoolVar is_first = Gecode::expr(*this, previous_[own] == depot && layers_[own] == index);
      const BoolVar is_last = Gecode::expr(*this, next_[own] == depot && layers_[own] == index++);
      const double out = instance_.delay(layer, depot, from);
      const double home = instance_.delay(layer, from, depot);
      Gecode::rel(*this, is_first >> (starts_[own] >= times_.down(layer.shift.from.value() + out)));
      Gecode::rel(*this, is_last >> (starts_[own] <= times_.down(std::max(0.0, layer.shift.to.value() - home))));
      if (!is_limited || layer.longest == infinity) continue;
      precede(*this, is_first, departures[from], times_.down(out), starts_[own]);
      precede(*this, is_last, starts_[own], -times_.up(std::max(0.0, layer.longest - home)), departures[from]);
    }
  }
}

void RoutingSpace::add_no_crossings(const Arcs& arcs) {
  const int count = instance_.customers();
  const auto point = [&](int customer) { return instance_.client(customer).source->point.value(); };
  for (int one = 0; one < count; ++one) {
    for (int other = 0; other < one; ++other) {
      BoolVarArgs crossed;
      for (int from = 0; from < count; ++from) {
        for (int to = 0; to < count; ++to) {
          if (cross(point(one), point(other), point(from), point(to))) crossed << arcs[from * count + to];
        }
      }
      Gecode::linear(*this, crossed, Gecode::IRT_EQ, 0,
                     Gecode::imp(Gecode::expr(*this, arcs[one * count + other] || arcs[other * count + one])));
    }
  }
}

void RoutingSpace::add_spacing(BoolVarArgs& decisions) {
  for (int customer = 0; customer < instance_.customers(); ++customer) {
    const Customer& rules = *instance_.client(customer).source;
    for (const auto& [first_day, second_day] : instance_.spaced_days(customer)) {
      const IntVar& first = starts_[cell(first_day, customer)];
      const IntVar& second = starts_[cell(second_day, customer)];
      const BoolVar both =
          Gecode::expr(*this, visited_[cell(first_day, customer)] && visited_[cell(second_day, customer)]);
      if (rules.time_spread > Minutes(0)) {
        const BoolVar rises(*this, 0, 1);
        Gecode::rel(*this, rises, Gecode::IRT_LQ, both);
        precede(*this, rises, first, times_.down(rules.time_spread.value()), second);
        precede(*this, Gecode::expr(*this, both && !rises), second, times_.down(rules.time_spread.value()), first);
        decisions << rises;
      }
      precede(*this, both, first, -times_.up(rules.time_band.value()), second);
      precede(*this, both, second, -times_.up(rules.time_band.value()), first);
    }
  }
}

/// The same driver, and the charge for the horizon.
void RoutingSpace::add_vehicles(IntVarArgs& charges) {
  if (!Instance::needs_names(instance_.problem())) return;
  std::map<int, BoolVarArgs> uses;
  for (int customer = 0; customer < instance_.customers(); ++customer) {
    const IntVar driver(*this, 0, static_cast<int>(instance_.problem().vehicles().size()));
    for (Day day = 0; day < instance_.days(); ++day) {
      for (int index = 0; const Layer& layer : instance_.layers_on(day)) {
        const BoolVar serves = Gecode::expr(*this, layers_[cell(day, customer)] == index++);
        if (instance_.client(customer).source->same_driver)
          Gecode::rel(*this, driver, Gecode::IRT_EQ, layer.vehicle, Gecode::imp(serves));
        uses[layer.vehicle] << serves;
      }
    }
  }
  for (const auto& [vehicle, serves] : uses) {
    const BoolVar is_hired(*this, 0, 1);
    Gecode::rel(*this, Gecode::BOT_OR, serves, is_hired);
    charges << Gecode::expr(*this,
                            costs_.down(instance_.problem().entry_of(vehicle).rates.per_horizon.value()) * is_hired);
  }
}

}  // namespace rondo::compact
