// The blocks for the rules between routes.
#include <map>

#include "compact/milp/blocks.hpp"
#include "routing/crossing.hpp"

namespace rondo::compact {
namespace {

struct Edge {
  int one = 0;
  int other = 0;
  Sum driven;
};

void space_visits(Program& program, int customer, Day first, Day second) {
  const Customer& rules = *program.instance.client(customer).source;
  const std::string name =
      program.site_name(customer) + '_' + Program::day_name(first) + '_' + Program::day_name(second);
  const Sum both = program.visited[first][customer] + program.visited[second][customer] - 1;
  const Sum rise = program.starts[second][customer] - program.starts[first][customer];
  if (rules.time_spread > Minutes(0)) {
    const Sum later = program.binary({"later", name});
    program.require_if({"after", name}, both - (1 - later), at_most(rules.time_spread.value(), rise));
    program.require_if({"before", name}, both - later, at_most(rules.time_spread.value(), -1 * rise));
  }
  if (rules.time_band < Minutes::unlimited()) {
    program.require_if({"rise", name}, both, at_most(rise, rules.time_band.value()));
    program.require_if({"fall", name}, both, at_most(-1 * rise, rules.time_band.value()));
  }
}

}  // namespace

void add_same_driver(Program& program) {
  const Instance& instance = program.instance;
  for (int customer = 0; customer < instance.customers() && uses(instance.problem(), Feature::same_driver);
       ++customer) {
    if (!instance.client(customer).source->same_driver) continue;
    const std::string& site = program.site_name(customer);
    std::map<int, Sum> drivers;
    Sum all;
    for (int layer = 0; layer < std::ssize(instance.layers()); ++layer) {
      if (program.serves[layer][customer].is_constant()) continue;
      const int vehicle = instance.layers()[layer].vehicle;
      if (!drivers.contains(vehicle))
        all += drivers[vehicle] = program.binary({"driver", Program::vehicle_name(vehicle), site});
      program.require({"same", program.layer_name(layer), site},
                      at_most(program.serves[layer][customer], drivers[vehicle]));
    }
    program.require({"drivers", site}, at_most(all, 1));
  }
}

void add_no_crossings(Program& program) {
  const Instance& instance = program.instance;
  const auto point = [&](int customer) { return instance.client(customer).source->point.value(); };
  for (Day day = 0; day < instance.days() && instance.problem().rules().no_crossings; ++day) {
    std::vector<Edge> edges;
    for (int one = 0; one < instance.customers(); ++one) {
      for (int other = one + 1; other < instance.customers(); ++other) {
        Edge edge{one, other, program.day_edge(day, one, other)};
        if (edge.driven.is_constant()) continue;
        for (const Edge& known : edges) {
          if (!cross(point(one), point(other), point(known.one), point(known.other))) continue;
          program.require({"apart", Program::day_name(day), program.site_name(known.one),
                           program.site_name(known.other), program.site_name(one), program.site_name(other)},
                          at_most(known.driven + edge.driven, 1));
        }
        edges.push_back(std::move(edge));
      }
    }
  }
}

void add_spacing(Program& program) {
  const Instance& instance = program.instance;
  for (int customer = 0; customer < instance.customers(); ++customer) {
    for (const auto& [first, second] : instance.spaced_days(customer)) space_visits(program, customer, first, second);
  }
}

void add_horizon_charges(Program& program) {
  std::map<int, Sum> hired;
  for (int index = 0; const Layer& layer : program.instance.layers()) {
    const double charge = layer.entry->rates.per_horizon.value();
    if (charge > 0 && !hired.contains(layer.vehicle)) {
      hired[layer.vehicle] = program.binary({"hired", Program::vehicle_name(layer.vehicle)});
      program.other_costs += charge * hired[layer.vehicle];
    }
    if (charge > 0)
      program.require({"hire", program.layer_name(index)}, at_most(program.routes(index), hired[layer.vehicle]));
    ++index;
  }
}

void add_vehicle_order(Program& program) {
  const Instance& instance = program.instance;
  const bool spans_days = Instance::needs_names(instance.problem());
  for (int layer = 0; layer < std::ssize(instance.layers()); ++layer) {
    if (!instance.layers()[layer].is_twin) continue;
    Sum earlier;
    for (int customer = 0; customer < instance.customers(); ++customer) {
      for (int other = 0; other < std::ssize(instance.layers()); ++other) {
        const bool counts =
            spans_days ? instance.layers()[other].vehicle == instance.layers()[layer].vehicle - 1 : other == layer - 1;
        if (counts) earlier += program.serves[other][customer];
      }
      if (!program.serves[layer][customer].is_constant())
        program.require({"order", program.layer_name(layer), program.site_name(customer)},
                        at_most(program.serves[layer][customer], earlier));
    }
  }
}

}  // namespace rondo::compact
