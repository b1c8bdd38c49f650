#include "compact/milp/program.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rondo::compact {
namespace {

constexpr std::size_t longest_id = 16;

/// An id that is safe stays as it is. Any other gets its number after a dot, which no safe one has.
std::string safe_name(std::string_view id, std::size_t number) {
  std::string name;
  for (const char letter : id) {
    const bool is_safe =
        (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
    if (is_safe && name.size() < longest_id) name += letter;
  }
  return name == id && name != "depot" ? name : fmt::format("{}.{}", name, number);
}

}  // namespace

Program::Program(const Instance& instance, const Choices& choices, Formulation formulation)
    : instance(instance),
      choices(choices),
      formulation(formulation),
      visited(instance.days(), std::vector<Sum>(instance.customers())),
      spans(visited),
      starts(visited),
      serves(instance.layers().size(), std::vector<Sum>(instance.customers())),
      day_costs(instance.days()),
      arcs_(cell(static_cast<int>(instance.layers().size()), 0, 0)) {
  for (int customer = 0; customer < instance.customers(); ++customer) {
    const Customer* const source = instance.client(customer).source;
    site_names_.push_back(safe_name(source->id, source - instance.problem().customers().data() + 1));
  }
  site_names_.emplace_back("depot");
}

std::string Program::layer_name(int layer) const {
  return day_name(instance.layers()[layer].day) + '_' + vehicle_name(instance.layers()[layer].vehicle);
}

Sum Program::whole(Name name, double upper) {
  Sum sum = variable(name, 0, upper, 1);
  model.variables.back().integer = true;
  return sum;
}

Sum Program::variable(Name name, double lower, double upper, double size) {
  return Sum::of(model.add(lp::Variable{0, lower, upper, false, fmt::format("{}", fmt::join(name, "_")), rank, size}));
}

void Program::require(Name name, lp::Row row) {
  if (row.upper == infinity || (row.terms.empty() && row.lower <= 0 && row.upper >= 0)) return;
  row.name = fmt::format("{}", fmt::join(name, "_"));
  model.add(std::move(row));
}

void Program::require_if(Name name, const Sum& condition, lp::Row row) {
  double excess = -row.upper;
  for (const auto [index, value] : row.terms)
    excess += value * (value > 0 ? model.variables[index].upper : model.variables[index].lower);
  if (condition.is_constant() || excess <= 0) return;
  const Sum relief = excess * (1 - condition);
  for (const lp::Term term : relief.terms) row.terms.push_back({term.index, -term.value});
  row.upper += relief.constant;
  require(name, std::move(row));
}

void Program::set_objective(const Sum& objective) {
  for (const lp::Term term : objective.terms) model.variables[term.index].cost += term.value;
}

Sum Program::day_arc(Day day, int from, int to) const {
  Sum sum;
  for (int layer = instance.first_layer(day); layer < instance.first_layer(day + 1); ++layer)
    sum += arc(layer, from, to);
  return sum;
}

Sum Program::day_edge(Day day, int one, int other) const {
  return is_undirected() ? day_arc(day, one, other) : day_arc(day, one, other) + day_arc(day, other, one);
}

Sum Program::routes(int layer) const {
  Sum sum;
  for (int customer = 0; customer < instance.customers(); ++customer) sum += arc(layer, instance.depot(), customer);
  return (is_undirected() ? 0.5 : 1) * std::move(sum);
}

}  // namespace rondo::compact
