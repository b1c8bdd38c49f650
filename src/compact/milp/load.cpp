// The blocks that keep a route within its capacity, and tie it to the depot.
#include <algorithm>

#include "compact/data/scale.hpp"
#include "compact/milp/blocks.hpp"

namespace rondo::compact {
namespace {

/// A smaller demand, as a share of the capacity, is too near to the solver's tolerance to rule a subtour out.
constexpr double least_share = 1e-3;

/// What a day's routes carry: a load unit, or one for each stop.
struct Cargo {
  Day day = 0;
  std::string name;
  /// For each customer: what a visit takes, and the least and most that it can be.
  std::vector<Sum> taken;
  std::vector<double> least;
  std::vector<double> most;
  /// For each of the day's layers.
  std::vector<double> capacities;
  double largest = 0;
};

/// One load unit's figures on a day, for each customer and for each of the day's layers.
struct Amounts {
  std::vector<double> demands;
  std::vector<double> capacities;
};

/// Cbc loses good solutions where a row is broken by about its tolerance. So its loads are rounded down to a step that
/// it can see, which keeps every plan a solution. `find_overloads` catches what that lets through.
Amounts amounts_of(const Program& program, Day day, int unit) {
  const Instance& instance = program.instance;
  double largest = 0;
  for (const Layer& layer : instance.layers_on(day)) largest = std::max(largest, layer.room[unit]);
  const Scale scale(largest, amount_room);
  Amounts amounts;
  for (int customer = 0; customer < instance.customers(); ++customer) {
    const double demand = instance.demand(customer, day, unit);
    amounts.demands.push_back(program.stands_alone ? demand : scale.back(scale.down(demand)));
  }
  for (const Layer& layer : instance.layers_on(day))
    amounts.capacities.push_back(program.stands_alone ? layer.capacity[unit]
                                                      : scale.back(scale.down(layer.room[unit])));
  return amounts;
}

Cargo stops_of(const Program& program, Day day) {
  const Instance& instance = program.instance;
  const std::vector<double> ones(instance.customers(), 1);
  const auto count = static_cast<double>(instance.customers());
  return {day,
          Program::day_name(day) + "_stops",
          program.visited[day],
          ones,
          ones,
          std::vector(instance.layers_on(day).size(), count),
          count};
}

Cargo load_of(const Program& program, Day day, int unit) {
  const Instance& instance = program.instance;
  const Amounts amounts = amounts_of(program, day, unit);
  Cargo cargo{day, Program::day_name(day) + "_unit" + std::to_string(unit + 1), {}, {}, {}, amounts.capacities};
  for (int customer = 0; customer < instance.customers(); ++customer) {
    const double demand = amounts.demands[customer];
    cargo.taken.push_back(demand * program.spans[day][customer]);
    cargo.least.push_back(demand * instance.call(customer, day).least_span);
    cargo.most.push_back(demand * instance.call(customer, day).most_span);
  }
  for (const double capacity : cargo.capacities) cargo.largest = std::max(cargo.largest, capacity);
  return cargo;
}

/// Each unit of each day, and the stops where no unit falls at every visit.
std::vector<Cargo> all_cargoes(const Program& program) {
  const Instance& instance = program.instance;
  std::vector<Cargo> cargoes;
  for (Day day = 0; day < instance.days(); ++day) {
    bool is_tied = false;
    for (int unit = 0; unit < instance.units(); ++unit) {
      const Cargo& cargo = cargoes.emplace_back(load_of(program, day, unit));
      bool always_falls = true;
      for (int customer = 0; customer < instance.customers(); ++customer)
        always_falls = always_falls && (!instance.call(customer, day).possible() ||
                                        cargo.least[customer] > least_share * cargo.largest);
      is_tied = is_tied || always_falls;
    }
    if (!is_tied) cargoes.push_back(stops_of(program, day));
  }
  return cargoes;
}

void add_labels(Program& program, const Cargo& cargo) {
  const Instance& instance = program.instance;
  const double full = cargo.largest;
  std::vector<Sum> on_board(instance.customers());
  for (int customer = 0; customer < instance.customers(); ++customer) {
    if (!instance.call(customer, cargo.day).possible()) continue;
    const std::string& site = program.site_name(customer);
    on_board[customer] = program.variable({"u", cargo.name, site}, std::min(full, cargo.least[customer]), full, full);
    if (cargo.most[customer] > std::min(full, cargo.least[customer]))
      program.require({"carry", cargo.name, site}, at_most(cargo.taken[customer], on_board[customer]));
    Sum lack;
    for (int layer = instance.first_layer(cargo.day); const double capacity : cargo.capacities)
      lack += (full - capacity) * program.serves[layer++][customer];
    if (!lp::merged(lack.terms).empty())
      program.require({"hold", cargo.name, site}, at_most(on_board[customer], full - lack));
  }
  const auto is_fixed = [&](int customer) {
    return cargo.least[customer] == cargo.most[customer] && cargo.most[customer] <= full;
  };
  for (int from = 0; from < instance.customers(); ++from) {
    for (int to = 0; to < instance.customers(); ++to) {
      const Sum driven = program.day_arc(cargo.day, from, to);
      if (driven.is_constant()) continue;
      const bool lifts = program.choices.has(Inequality::lifted_loads) && is_fixed(from) && is_fixed(to);
      const Sum drop = lifts ? cargo.least[from] +
                                   (full - cargo.least[from] - cargo.least[to]) * program.day_arc(cargo.day, to, from)
                             : cargo.taken[from];
      program.require({lifts ? "I1" : "drop", cargo.name, program.site_name(from), program.site_name(to)},
                      at_most(on_board[to], on_board[from] - drop + full * (1 - driven)));
    }
  }
}

void add_commodity(Program& program, const Cargo& cargo, bool ends_empty) {
  const Instance& instance = program.instance;
  std::vector<Sum> delivered(instance.depot() + 1);
  for (int from = 0; from <= instance.depot(); ++from) {
    for (int to = 0; to < instance.depot() + (ends_empty ? 0 : 1); ++to) {
      Sum room;
      for (int layer = instance.first_layer(cargo.day); const double capacity : cargo.capacities)
        room += capacity * program.arc(layer++, from, to);
      if (room.is_constant()) continue;
      const Sum load = program.variable({"l", cargo.name, program.site_name(from), program.site_name(to)}, 0, infinity,
                                        cargo.largest);
      program.require({"hold", cargo.name, program.site_name(from), program.site_name(to)}, at_most(load, room));
      delivered[to] += load;
      delivered[from] += -1 * load;
    }
  }
  for (int customer = 0; customer < instance.customers(); ++customer)
    program.require({"drop", cargo.name, program.site_name(customer)},
                    equal(delivered[customer], cargo.taken[customer]));
}

/// For each of the day's layers: how many times its demand it brings the customer.
std::vector<Sum> share_span(Program& program, Day day, int customer) {
  const Instance& instance = program.instance;
  const Call& call = instance.call(customer, day);
  const std::string& site = program.site_name(customer);
  std::vector<Sum> shares;
  Sum all;
  for (int layer = instance.first_layer(day); layer < instance.first_layer(day + 1); ++layer) {
    const Sum most = call.most_span * program.serves[layer][customer];
    const bool is_known = call.least_span == call.most_span || most.is_constant();
    all += shares.emplace_back(
        is_known ? most : program.variable({"q", program.layer_name(layer), site}, 0, call.most_span, 1));
    if (!is_known) program.require({"share", program.layer_name(layer), site}, at_most(shares.back(), most));
  }
  if (call.least_span < call.most_span)
    program.require({"span", Program::day_name(day), site}, equal(all, program.spans[day][customer]));
  return shares;
}

}  // namespace

void add_load_labels(Program& program) {
  for (const Cargo& cargo : all_cargoes(program)) add_labels(program, cargo);
}

void add_load_flow(Program& program) {
  for (const Cargo& cargo : all_cargoes(program))
    add_commodity(program, cargo, program.choices.has(Inequality::empty_return));
}

void add_stop_flow(Program& program) {
  for (Day day = 0; day < program.instance.days(); ++day) add_commodity(program, stops_of(program, day), true);
}

void add_load_sums(Program& program) {
  const Instance& instance = program.instance;
  for (Day day = 0; day < instance.days(); ++day) {
    std::vector<std::vector<Sum>> shares(instance.customers());
    for (int customer = 0; customer < instance.customers(); ++customer)
      shares[customer] = share_span(program, day, customer);
    std::vector<Amounts> amounts(instance.units());
    for (int unit = 0; unit < instance.units(); ++unit) amounts[unit] = amounts_of(program, day, unit);
    for (int layer = instance.first_layer(day); layer < instance.first_layer(day + 1); ++layer) {
      const int own = layer - instance.first_layer(day);
      for (int unit = 0; unit < instance.units(); ++unit) {
        Sum load;
        for (int customer = 0; customer < instance.customers(); ++customer)
          load += amounts[unit].demands[customer] * shares[customer][own];
        program.require({"hold", program.layer_name(layer), "unit" + std::to_string(unit + 1)},
                        at_most(load, amounts[unit].capacities[own] * program.routes(layer)));
      }
    }
  }
}

}  // namespace rondo::compact
