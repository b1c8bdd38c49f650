// The blocks for the choice of days and for the routes.
#include "compact/milp/blocks.hpp"

namespace rondo::compact {
namespace {

void add_arcs(Program& program, int index) {
  const Instance& instance = program.instance;
  const Layer& layer = instance.layers()[index];
  for (int from = 0; from <= instance.depot(); ++from) {
    for (int to = program.is_undirected() ? from : 0; to <= instance.depot(); ++to) {
      if (!instance.has_arc(layer, from, to)) continue;
      // A route to one customer takes the same edge twice.
      const double most = program.is_undirected() && to == instance.depot() ? 2 : 1;
      program.arc(index, from, to) =
          program.whole({"x", program.layer_name(index), program.site_name(from), program.site_name(to)}, most);
      if (program.is_undirected()) program.arc(index, to, from) = program.arc(index, from, to);
    }
  }
}

void add_degrees(Program& program, int layer) {
  const Instance& instance = program.instance;
  const Day day = instance.layers()[layer].day;
  const std::string name = program.layer_name(layer);
  for (int customer = 0; customer < instance.customers(); ++customer) {
    if (!instance.layers()[layer].admits[customer]) continue;
    const std::string& site = program.site_name(customer);
    const bool is_alone = instance.layers_on(day).size() == 1;
    const Sum& serves = program.serves[layer][customer] =
        is_alone ? program.visited[day][customer] : program.binary({"z", name, site});
    // Where loads are sums, an early choice of vehicles pays.
    if (!is_alone && program.formulation >= Formulation::directed_cut) program.model.variables.back().rank = 1;
    Sum in;
    Sum out;
    for (int other = 0; other <= instance.depot(); ++other) {
      in += program.arc(layer, other, customer);
      out += program.arc(layer, customer, other);
    }
    program.require({"leave", name, site}, equal(out, (program.is_undirected() ? 2 : 1) * serves));
    if (!program.is_undirected()) program.require({"reach", name, site}, equal(in, serves));
  }
}

void add_route_limits(Program& program, int index) {
  const Instance& instance = program.instance;
  const Layer& layer = instance.layers()[index];
  const std::string name = program.layer_name(index);
  const Sum routes = program.routes(index);
  program.require({"fleet", name}, at_most(routes, layer.count));
  if (layer.longest < infinity) {
    const Sum work = program.over_legs(index, [&](int from, int to) { return instance.delay(layer, from, to); });
    program.require({"work", name}, at_most(work, layer.longest * routes));
  }
  if (layer.entry->max_distance < Distance::unlimited()) {
    const Sum distance =
        program.over_legs(index, [&](int from, int to) { return instance.leg(layer, from, to).distance.value(); });
    // A limit that is out of all reach would dwarf the other numbers in its row.
    double everything = 0;
    for (const lp::Term term : distance.terms) everything += 2 * term.value;
    if (layer.entry->max_distance.value() < everything)
      program.require({"range", name}, at_most(distance, layer.entry->max_distance.value() * routes));
  }
}

void add_orientation(Program& program, int layer) {
  const int depot = program.instance.depot();
  Sum lower_starts;
  for (int last = 0; last < depot; ++last) {
    lower_starts += program.arc(layer, depot, last);
    if (!program.arc(layer, last, depot).is_constant())
      program.require({"I2", program.layer_name(layer), program.site_name(last)},
                      at_most(program.arc(layer, last, depot), lower_starts));
  }
}

void forbid_two_cycles(Program& program, Day day) {
  const std::vector<Sum>& visited = program.visited[day];
  for (int one = 0; one < program.instance.customers(); ++one) {
    for (int other = 0; other < one; ++other) {
      if (program.day_arc(day, one, other).is_constant() || program.day_arc(day, other, one).is_constant()) continue;
      program.require({"I3", Program::day_name(day), program.site_name(other), program.site_name(one)},
                      at_most(program.day_edge(day, one, other), 0.5 * (visited[one] + visited[other])));
    }
  }
}

}  // namespace

void add_day_choice(Program& program) {
  const Instance& instance = program.instance;
  for (int customer = 0; customer < instance.customers(); ++customer) {
    const Client& client = instance.client(customer);
    const std::string& site = program.site_name(customer);
    std::vector<Sum>& chosen = program.schedules.emplace_back();
    std::vector<Sum> on_day(instance.days());
    Sum all;
    for (const auto& [days, spans] : client.schedules) {
      all += chosen.emplace_back(program.binary({"s", site, std::to_string(chosen.size() + 1)}));
      for (std::size_t visit = 0; visit < days.size(); ++visit) {
        on_day[days[visit]] += chosen.back();
        program.spans[days[visit]][customer] += spans[visit] * chosen.back();
      }
    }
    if (client.source->penalty) {
      const Sum absent = program.binary({"out", site});
      all += absent;
      program.other_costs += client.source->penalty->value() * absent;
    }
    program.require({"schedule", site}, equal(all, 1));
    for (Day day = 0; day < instance.days(); ++day) {
      const Call& call = client.calls[day];
      if (!call.possible()) continue;
      const Sum& visited = program.visited[day][customer] = program.binary({"y", Program::day_name(day), site});
      program.require({"day", Program::day_name(day), site}, equal(visited, on_day[day]));
      if (call.least_span == call.most_span) program.spans[day][customer] = call.least_span * visited;
    }
  }
}

void add_flow(Program& program) {
  const Instance& instance = program.instance;
  const bool orients =
      program.choices.has(Inequality::orientation) && !program.is_undirected() && instance.is_reversible();
  for (Day day = 0; day < instance.days(); ++day) {
    std::vector<Sum> served(instance.customers());
    for (int index = instance.first_layer(day); index < instance.first_layer(day + 1); ++index) {
      const Layer& layer = instance.layers()[index];
      add_arcs(program, index);
      add_degrees(program, index);
      add_route_limits(program, index);
      if (orients) add_orientation(program, index);
      program.day_costs[day] +=
          program.over_legs(index, [&](int from, int to) { return instance.cost(layer, from, to); });
      for (int customer = 0; customer < instance.customers(); ++customer)
        served[customer] += program.serves[index][customer];
    }
    for (int customer = 0; customer < instance.customers(); ++customer)
      program.require({"serve", Program::day_name(day), program.site_name(customer)},
                      equal(served[customer], program.visited[day][customer]));
    if (program.choices.has(Inequality::two_cycles) && !program.is_undirected()) forbid_two_cycles(program, day);
  }
}

}  // namespace rondo::compact
