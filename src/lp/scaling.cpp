#include "lp/scaling.hpp"

#include <algorithm>
#include <cmath>

namespace rondo::lp {
namespace {

/// Sizes are brought to between 1 and this.
constexpr double largest_size = 4096;
constexpr double finest_share = 1e-7;

double unit_for(double size) {
  if (size == 0) return 1;
  return size < 1 ? std::exp2(std::floor(std::log2(size)))
                  : std::exp2(std::max(0.0, std::ceil(std::log2(size / largest_size))));
}

}  // namespace

double finest_size(std::span<const Term> terms) {
  double smallest = infinity;
  double largest = 0;
  for (const Term term : terms) {
    if (term.value != 0) smallest = std::min(smallest, std::abs(term.value));
    largest = std::max(largest, std::abs(term.value));
  }
  return std::clamp(smallest, finest_share * largest, largest);
}

Scaling::Scaling(const Model& model) {
  std::vector<Term> costs;
  for (const Variable& variable : model.variables) {
    sizes_.push_back(variable.integer || variable.size == 0 ? 1 : variable.size);
    units_.push_back(unit_for(sizes_.back()));
    costs.push_back({.value = variable.cost * units_.back()});
  }
  cost_unit_ = unit_for(finest_size(costs));
}

Variable Scaling::to_solver(int index, const Variable& variable) const {
  const double unit = units_[index];
  return {cost_to_solver(variable.cost * unit), variable.lower / unit, variable.upper / unit, variable.integer};
}

std::vector<Row> Scaling::to_solver(std::span<const Row> rows) const {
  std::vector<Row> result;
  for (const Row& row : rows) {
    std::vector<Term> terms = merged(row.terms);
    double size = 0;
    for (const Term term : terms) size = std::max(size, std::abs(term.value) * sizes_[term.index]);
    const double unit = unit_for(size);
    for (Term& term : terms) term.value *= units_[term.index] / unit;
    result.push_back({std::move(terms), row.lower / unit, row.upper / unit});
  }
  return result;
}

std::vector<double> Scaling::values_from_solver(const double* values) const {
  std::vector<double> result(units_.size());
  for (std::size_t index = 0; index < result.size(); ++index) result[index] = values[index] * units_[index];
  return result;
}

}  // namespace rondo::lp
