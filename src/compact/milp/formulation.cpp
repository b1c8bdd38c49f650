#include "compact/milp/formulation.hpp"

#include <cmath>
#include <set>

#include "compact/data/support.hpp"
#include "compact/milp/blocks.hpp"
#include "lp/capacity_sets.hpp"
#include "lp/cut.hpp"
#include "lp/linear_relaxation.hpp"

namespace rondo::compact {
namespace {

constexpr double least_violation = 1e-3;
/// Where days or vehicles are alike, the solution can dodge the cuts for very long at the same cost.
constexpr int idle_rounds = 10;
constexpr std::size_t few_vehicles = 4;
/// Beyond this, Clp calls feasible times infeasible. The model then leaves the time of day out, so its bound holds, and
/// its solution is a plan only if it can be timed.
constexpr double most_steps_in_a_day = 1e6;

/// `arc(from, to)` is one vehicle's or all of a day's, and `visits` go with it.
template <class Arc>
void add_subtours(const Program& program, const Arc& arc, std::span<const Sum> visits, std::span<const double> values,
                  std::vector<lp::Row>& rows) {
  const int depot = program.instance.depot();
  const double share = program.is_undirected() ? 0.5 : 1;
  std::vector<lp::Pipe> pipes;
  std::vector<int> sinks;
  for (int from = 0; from <= depot; ++from) {
    if (from < depot && visits[from].at(values) > least_violation) sinks.push_back(from);
    for (int to = 0; to < depot; ++to) {
      if (const double flow = share * arc(from, to).at(values); flow > 1e-9) pipes.push_back({from, to, flow});
    }
  }
  std::set<std::vector<bool>> known;
  for (auto sink = sinks.begin(); const lp::Cut& cut : lp::minimum_cuts(depot + 1, pipes, depot, sinks)) {
    int most_visited = *sink++;
    if (cut.capacity > visits[most_visited].at(values) - least_violation) continue;
    // Without those that are not visited, the set is smaller and as rarely entered.
    std::vector<bool> inside(depot + 1);
    for (const int site : sinks) {
      inside[site] = cut.beyond[site];
      if (inside[site] && visits[site].at(values) > visits[most_visited].at(values)) most_visited = site;
    }
    if (!known.insert(inside).second) continue;
    Sum entries;
    for (int from = 0; from <= depot; ++from) {
      for (int to = 0; to < depot && !inside[from]; ++to) entries += inside[to] ? arc(from, to) : 0;
    }
    if (lp::Row row = at_most(visits[most_visited], share * entries); violation(row, values) > least_violation / 2)
      rows.push_back(std::move(row));
  }
}

void add_capacity_cuts(const Program& program, Day day, std::span<const double> values, std::vector<lp::Row>& rows) {
  const Instance& instance = program.instance;
  const int count = instance.customers();
  lp::Traffic traffic(count);
  for (int one = 0; one < count; ++one) {
    traffic.visits[one] = program.visited[day][one].at(values);
    for (int other = 0; other < one; ++other)
      traffic.ties[one * count + other] = traffic.ties[other * count + one] =
          program.day_edge(day, one, other).at(values);
  }
  for (int unit = 0; unit < instance.units(); ++unit) {
    traffic.capacity = rule_tolerance;
    for (const Layer& layer : instance.layers_on(day))
      traffic.capacity = std::max(traffic.capacity, widened(layer.capacity[unit]) + rule_tolerance);
    for (int customer = 0; customer < count; ++customer)
      traffic.loads[customer] = std::min(traffic.capacity, instance.least_load(customer, day, unit));
    for (const auto& [members, weights, lower, shortfall] : lp::find_capacity_sets(traffic)) {
      Sum entries;
      for (std::size_t index = 0; index < members.size(); ++index) {
        entries += (1 - weights[index]) * program.visited[day][members[index]];
        for (const int other : std::span(members).first(index))
          entries += -1 * program.day_edge(day, members[index], other);
      }
      rows.push_back(at_most(lower, entries));
    }
  }
}

void read_routes(const Program& program, int layer, std::span<const double> values, RouteSequences& sequences) {
  const int depot = program.instance.depot();
  const std::vector<Sum>& starts = program.starts[program.instance.layers()[layer].day];
  std::vector<bool> is_taken(depot);
  const auto successor = [&](int from) {
    int to = 0;
    while (to < depot && (is_taken[to] || program.arc(layer, from, to).at(values) < 0.5)) ++to;
    return to;
  };
  for (int site = successor(depot); site != depot; site = successor(depot)) {
    RouteSequence& route = sequences.emplace_back(RouteSequence{layer, {}});
    for (; site != depot; site = successor(site)) {
      is_taken[site] = true;
      route.stops.push_back({site, starts[site].at(values)});
    }
  }
}

}  // namespace

/// Edges make the smallest model and the best bound, until a layer for each of many vehicles outweighs that.
Formulation formulation_for(const Problem& problem, const Choices& choices) {
  if (choices.formulation) return *choices.formulation;
  const bool is_reversible =
      uses_only(problem, support_of(Formulation::undirected_cut)) &&
      problem.travel().settings().metric != Metric::matrix &&
      std::ranges::all_of(problem.fleet(), [](const VehicleEntry& entry) { return entry.start == entry.end; }) &&
      std::ranges::all_of(problem.customers(), [](const Customer& own) { return own.setup == Minutes(0); });
  if (problem.vehicles().size() > few_vehicles && !Instance::needs_names(problem)) return Formulation::load;
  return is_reversible                    ? Formulation::undirected_cut
         : Instance::needs_names(problem) ? Formulation::directed_cut
                                          : Formulation::load;
}

void formulate(Program& program) {
  add_day_choice(program);
  program.rank = 2;
  add_flow(program);
  if (program.formulation == Formulation::mtz) add_load_labels(program);
  if (program.formulation == Formulation::load) add_load_flow(program);
  if (is_cut_based(program.formulation)) add_load_sums(program);
  if (is_cut_based(program.formulation) && program.stands_alone) add_stop_flow(program);
  const bool has_times = program.stands_alone || program.instance.steps_in_a_day() <= most_steps_in_a_day;
  if (has_times) add_times(program);
  add_same_driver(program);
  add_no_crossings(program);
  if (has_times) add_spacing(program);
  add_horizon_charges(program);
  add_vehicle_order(program);
  for (const Sum& cost : program.day_costs) program.set_objective(cost);
  program.set_objective(program.other_costs);
}

std::vector<lp::Row> find_subtours(const Program& program, std::span<const double> values) {
  const Instance& instance = program.instance;
  std::vector<lp::Row> rows;
  for (Day day = 0; day < instance.days(); ++day) {
    const std::size_t before = rows.size();
    add_subtours(
        program, [&](int from, int to) { return program.day_arc(day, from, to); }, program.visited[day], values, rows);
    if (rows.size() > before || instance.layers_on(day).size() == 1) continue;
    for (int layer = instance.first_layer(day); layer < instance.first_layer(day + 1); ++layer)
      add_subtours(
          program, [&](int from, int to) -> const Sum& { return program.arc(layer, from, to); }, program.serves[layer],
          values, rows);
  }
  return rows;
}

/// While its customers keep their schedules, they cannot all follow each other in this layer, in any order.
std::vector<lp::Row> find_overloads(const Program& program, std::span<const double> values) {
  std::vector<lp::Row> rows;
  for (const auto& [layer, stops] : overloaded_routes(program.instance, read_sequences(program, values))) {
    Sum repeated = program.serves[layer][stops.front().customer];
    for (const SequencedStop stop : stops) {
      for (const Sum& schedule : program.schedules[stop.customer]) repeated += schedule.at(values) > 0.5 ? schedule : 0;
      for (const SequencedStop next : stops)
        repeated += (program.is_undirected() ? 0.5 : 1) * program.arc(layer, stop.customer, next.customer);
    }
    rows.push_back(at_most(repeated, 2 * static_cast<double>(stops.size()) - 1));
  }
  return rows;
}

std::vector<lp::Row> find_cuts(const Program& program, std::span<const double> values) {
  const bool has_subtours = is_cut_based(program.formulation) || program.choices.has(Inequality::subtours);
  std::vector<lp::Row> rows = has_subtours ? find_subtours(program, values) : std::vector<lp::Row>();
  for (Day day = 0; day < program.instance.days() && program.choices.has(Inequality::capacity); ++day)
    add_capacity_cuts(program, day, values, rows);
  return rows;
}

double cut_root(Program& program, const Deadline& deadline) {
  if (program.model.variables.empty()) return 0;
  lp::LinearRelaxation relaxation(program.model, deadline);
  const int first_cut = relaxation.rows();
  std::vector<lp::Row> cuts;
  double bound = 0;
  for (int idle = 0;;) {
    const lp::Outcome outcome = relaxation.solve();
    if (outcome != lp::Outcome::optimal) return outcome == lp::Outcome::infeasible ? infinity : bound;
    idle = relaxation.cost() > bound * (1 + 1e-6) ? 0 : idle + 1;
    bound = relaxation.cost();
    const std::vector<lp::Row> rows = find_cuts(program, relaxation.values());
    if (rows.empty() || idle == idle_rounds || deadline.passed()) break;
    relaxation.add_rows(rows);
    cuts.insert(cuts.end(), rows.begin(), rows.end());
  }
  for (int row = first_cut; lp::Row & cut : cuts) {
    if (!relaxation.is_slack(row++)) program.model.add(std::move(cut));
  }
  return bound;
}

RouteSequences read_sequences(const Program& program, std::span<const double> values) {
  RouteSequences sequences;
  for (int layer = 0; layer < std::ssize(program.instance.layers()); ++layer)
    read_routes(program, layer, values, sequences);
  return sequences;
}

}  // namespace rondo::compact
