#include "compact/milp/formulation.hpp"

#include <cmath>
#include <set>

#include "compact/milp/blocks.hpp"
#include "lp/cut.hpp"

namespace rondo::compact {
namespace {

constexpr double least_breach = 1e-3;

/// `arc(from, to)` is one vehicle's or all of a day's, and `visits` go with it.
template <class Arc>
void add_subtours(const Program& program, const Arc& arc, std::span<const Sum> visits, std::span<const double> values,
                  std::vector<lp::Row>& rows) {
  const int depot = program.setting.depot();
  const double share = program.is_undirected() ? 0.5 : 1;
  std::vector<lp::Pipe> pipes;
  std::vector<int> sinks;
  for (int from = 0; from <= depot; ++from) {
    if (from < depot && visits[from].at(values) > least_breach) sinks.push_back(from);
    for (int to = 0; to < depot; ++to) {
      if (const double flow = share * arc(from, to).at(values); flow > 1e-9) pipes.push_back({from, to, flow});
    }
  }
  std::set<std::vector<bool>> known;
  for (auto sink = sinks.begin(); const lp::Cut& cut : lp::minimum_cuts(depot + 1, pipes, depot, sinks)) {
    const Sum& visit = visits[*sink++];
    if (cut.capacity > visit.at(values) - least_breach) continue;
    // Without those that are not visited, the set is smaller and as rarely entered.
    std::vector<bool> inside(depot + 1);
    for (const int site : sinks) inside[site] = cut.beyond[site];
    if (!known.insert(inside).second) continue;
    Sum entries;
    for (int from = 0; from <= depot; ++from) {
      for (int to = 0; to < depot && !inside[from]; ++to) entries += inside[to] ? arc(from, to) : 0;
    }
    rows.push_back(at_most(visit, share * entries));
  }
}

void read_routes(const Program& program, int layer, std::span<const double> values, Sketch& sketch) {
  const int depot = program.setting.depot();
  const std::vector<Sum>& starts = program.starts[program.setting.layers()[layer].day];
  std::vector<bool> is_taken(depot);
  const auto successor = [&](int from) {
    int to = 0;
    while (to < depot && (is_taken[to] || program.arc(layer, from, to).at(values) < 0.5)) ++to;
    return to;
  };
  for (int site = successor(depot); site != depot; site = successor(depot)) {
    SketchedRoute& route = sketch.emplace_back(SketchedRoute{layer, {}});
    for (; site != depot; site = successor(site)) {
      is_taken[site] = true;
      route.stops.push_back({site, starts[site].at(values)});
    }
  }
}

}  // namespace

void formulate(Program& program, bool stands_alone) {
  add_day_choice(program);
  add_flow(program);
  if (program.formulation == Formulation::mtz) add_load_labels(program);
  if (program.formulation == Formulation::load) add_load_flow(program);
  if (is_cut_based(program.formulation)) add_load_sums(program);
  if (is_cut_based(program.formulation) && stands_alone) add_stop_flow(program);
  for (const auto add :
       {add_times, add_same_driver, add_no_crossings, add_spacing, add_horizon_charges, add_vehicle_order})
    add(program);
  for (const Sum& cost : program.day_costs) program.set_objective(cost);
  program.set_objective(program.other_costs);
}

std::vector<lp::Row> find_subtours(const Program& program, std::span<const double> values) {
  const Setting& setting = program.setting;
  std::vector<lp::Row> rows;
  for (Day day = 0; day < setting.days(); ++day) {
    const std::size_t before = rows.size();
    add_subtours(
        program, [&](int from, int to) { return program.day_arc(day, from, to); }, program.visited[day], values, rows);
    if (rows.size() > before || setting.layers_on(day).size() == 1) continue;
    for (int layer = setting.first_layer(day); layer < setting.first_layer(day + 1); ++layer)
      add_subtours(
          program, [&](int from, int to) -> const Sum& { return program.arc(layer, from, to); }, program.serves[layer],
          values, rows);
  }
  return rows;
}

Sketch read_sketch(const Program& program, std::span<const double> values) {
  Sketch sketch;
  for (int layer = 0; layer < std::ssize(program.setting.layers()); ++layer)
    read_routes(program, layer, values, sketch);
  return sketch;
}

}  // namespace rondo::compact
