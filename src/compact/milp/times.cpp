// The block for the time of day. A visit has one start, whichever vehicle makes it.
#include <algorithm>

#include "compact/milp/blocks.hpp"

namespace rondo::compact {
namespace {

void add_start(Program& program, Day day, int customer) {
  const Call& call = program.instance.call(customer, day);
  const Window range = program.choices.has(Inequality::reachable_windows) ? call.reachable : call.open;
  const std::string name = Program::day_name(day) + '_' + program.site_name(customer);
  const Sum& start = program.starts[day][customer] = program.time({"w", name}, range.from.value(), range.to.value());
  if (call.windows.size() == 1) return;
  Sum any;
  for (int number = 0; const Window window : call.windows) {
    const std::string which = std::to_string(++number);
    const Sum used = program.binary({"window", name, which});
    program.require_if({"opens", name, which}, used, at_most(window.from.value(), start));
    program.require_if({"closes", name, which}, used, at_most(start, window.to.value()));
    any += used;
  }
  program.require({"windows", name}, equal(any, program.visited[day][customer]));
}

/// Calls `use(name, driven, from, to)` for each pair of customers that some layer can join.
template <class Use>
void for_each_link(const Program& program, Day day, Use use) {
  for (int from = 0; from < program.instance.customers(); ++from) {
    for (int to = 0; to < program.instance.customers(); ++to) {
      const Sum driven = program.day_arc(day, from, to);
      if (!driven.is_constant())
        use(Program::day_name(day) + '_' + program.site_name(from) + '_' + program.site_name(to), driven, from, to);
    }
  }
}

void add_travel(Program& program, Day day) {
  const Instance& instance = program.instance;
  const std::vector<Sum>& starts = program.starts[day];
  for_each_link(program, day, [&](const std::string& name, const Sum& driven, int from, int to) {
    const Sum arrival = starts[from] + instance.delay(instance.layers()[instance.first_layer(day)], from, to);
    program.require_if({"travel", name}, driven, at_most(arrival, starts[to]));
    if (instance.problem().rules().no_waiting)
      program.require_if({"prompt", name}, driven, at_most(starts[to], arrival));
  });
  for (int index = instance.first_layer(day); index < instance.first_layer(day + 1); ++index) {
    const Layer& layer = instance.layers()[index];
    for (int customer = 0, depot = instance.depot(); customer < depot; ++customer) {
      const std::string name = program.layer_name(index) + '_' + program.site_name(customer);
      program.require_if({"begin", name}, program.arc(index, depot, customer),
                         at_most(layer.shift.from.value() + instance.delay(layer, depot, customer), starts[customer]));
      program.require_if({"finish", name}, program.arc(index, customer, depot),
                         at_most(starts[customer] + instance.delay(layer, customer, depot), layer.shift.to.value()));
    }
  }
}

/// Each visit knows when its route departed, so the last one knows how long that takes.
void add_durations(Program& program, Day day) {
  const Instance& instance = program.instance;
  const std::vector<Sum>& starts = program.starts[day];
  std::vector<Sum> departures(instance.customers());
  for (int customer = 0; customer < instance.customers(); ++customer) {
    const Call& call = instance.call(customer, day);
    if (call.possible())
      departures[customer] =
          program.time({"left", Program::day_name(day), program.site_name(customer)}, 0, call.open.to.value());
  }
  for_each_link(program, day, [&](const std::string& name, const Sum& driven, int from, int to) {
    program.require_if({"inherit", name}, driven, at_most(departures[to], departures[from]));
  });
  for (int index = instance.first_layer(day); index < instance.first_layer(day + 1); ++index) {
    const Layer& layer = instance.layers()[index];
    const bool pays = layer.entry->rates.per_minute > 0 && instance.has_waits();
    Sum paid;
    for (int customer = 0, depot = instance.depot(); customer < depot; ++customer) {
      const std::string name = program.layer_name(index) + '_' + program.site_name(customer);
      program.require_if({"depart", name}, program.arc(index, depot, customer),
                         at_most(departures[customer], starts[customer] - instance.delay(layer, depot, customer)));
      if (program.arc(index, customer, depot).is_constant()) continue;
      const Sum longest = pays ? program.time({"length", name}, 0, layer.longest) : layer.longest;
      program.require_if(
          {"duration", name}, program.arc(index, customer, depot),
          at_most(starts[customer] + instance.delay(layer, customer, depot) - departures[customer], longest));
      paid += longest;
    }
    if (!pays) continue;
    const Sum waited =
        paid - program.over_legs(index, [&](int from, int to) { return instance.delay(layer, from, to); });
    program.require({"waited", program.layer_name(index)}, at_most(0, waited));
    program.day_costs[day] += layer.entry->rates.per_minute * waited;
  }
}

}  // namespace

void add_times(Program& program) {
  const Instance& instance = program.instance;
  for (Day day = 0; day < instance.days(); ++day) {
    const std::span layers = instance.layers_on(day);
    // The sum of the work settles the length of one vehicle's route, unless it waits.
    const auto outgrows_sum = [&](const Layer& layer) {
      return layer.longest < infinity && (layer.count > 1 || instance.has_waits());
    };
    const auto needs_duration = [&](const Layer& layer) {
      const bool is_tighter = layer.longest < (layer.shift.to - layer.shift.from).value();
      return (is_tighter && outgrows_sum(layer)) || (layer.entry->rates.per_minute > 0 && instance.has_waits());
    };
    if (!instance.has_clock() && std::ranges::none_of(layers, outgrows_sum)) continue;
    for (int customer = 0; customer < instance.customers(); ++customer) {
      if (instance.call(customer, day).possible()) add_start(program, day, customer);
    }
    add_travel(program, day);
    if (std::ranges::any_of(layers, needs_duration)) add_durations(program, day);
  }
}

}  // namespace rondo::compact
