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

/// Cbc loses good solutions where a row is broken by about its tolerance. So its loads are rounded down to a step that
/// it can see, which keeps every plan a solution. `find_overloads` catches what that lets through.
Cargo load_of(const Program& program, Day day, int unit) {
  const Instance& instance = program.instance;
  double largest = 0;
  for (const Layer& layer : instance.layers_on(day)) largest = std::max(largest, layer.room[unit]);
  const Scale scale(largest, amount_room);
  const auto rounded = [&](double amount) { return program.stands_alone ? amount : scale.back(scale.down(amount)); };
  Cargo cargo{day, Program::day_name(day) + "_unit" + std::to_string(unit + 1), {}, {}, {}, {}};
  for (int customer = 0; customer < instance.customers(); ++customer) {
    const auto load = [&](int span) { return rounded(instance.load(customer, day, span, unit)); };
    const double least = cargo.least.emplace_back(load(instance.call(customer, day).least_span));
    const double most = cargo.most.emplace_back(load(instance.call(customer, day).most_span));
    Sum& taken = cargo.taken.emplace_back(least == most ? least * program.visited[day][customer] : Sum());
    const std::vector<Schedule>& schedules = instance.client(customer).schedules;
    for (std::size_t index = 0; index < schedules.size() && least < most; ++index) {
      const auto& [days, spans] = schedules[index];
      if (const auto visit = std::ranges::find(days, day); visit != days.end())
        taken += load(spans[visit - days.begin()]) * program.schedules[customer][index];
    }
  }
  for (const Layer& layer : instance.layers_on(day))
    cargo.capacities.push_back(program.stands_alone ? layer.capacity[unit] : rounded(layer.room[unit]));
  for (const double capacity : cargo.capacities) cargo.largest = std::max(cargo.largest, capacity);
  return cargo;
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

/// Gives what each of the day's layers brings the customer.
std::vector<Sum> share_load(Program& program, const Cargo& cargo, int customer) {
  const Instance& instance = program.instance;
  const std::string& site = program.site_name(customer);
  const double most = cargo.most[customer];
  const bool varies = cargo.least[customer] < most;
  std::vector<Sum> shares;
  Sum all;
  for (int layer = instance.first_layer(cargo.day); layer < instance.first_layer(cargo.day + 1); ++layer) {
    const Sum& serves = program.serves[layer][customer];
    const bool is_known = !varies || serves.is_constant();
    const std::string name = program.layer_name(layer) + "_" + cargo.name;
    all += shares.emplace_back(is_known ? most * serves : program.variable({"q", name, site}, 0, most, most));
    if (!is_known) program.require({"share", name, site}, at_most(shares.back(), most * serves));
  }
  if (varies) program.require({"shares", cargo.name, site}, equal(all, cargo.taken[customer]));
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
    for (int unit = 0; unit < instance.units(); ++unit) {
      const Cargo cargo = load_of(program, day, unit);
      std::vector<Sum> loads(cargo.capacities.size());
      for (int customer = 0; customer < instance.customers(); ++customer) {
        for (auto load = loads.begin(); const Sum& share : share_load(program, cargo, customer)) *load++ += share;
      }
      for (int own = 0; own < std::ssize(loads); ++own) {
        const int layer = instance.first_layer(day) + own;
        program.require({"hold", program.layer_name(layer), "unit" + std::to_string(unit + 1)},
                        at_most(loads[own], cargo.capacities[own] * program.routes(layer)));
      }
    }
  }
}

}  // namespace rondo::compact
