// A model without its integer conditions, whose numbers may have any unit.
#pragma once

#include "lp/scaling.hpp"
#include "lp/simplex.hpp"

namespace rondo::lp {

/// Everything goes in and comes out in the model's own units. Each solve starts from the last basis.
class LinearRelaxation {
 public:
  /// The deadline outlives it.
  LinearRelaxation(const Model& model, const Deadline& deadline) : scaling_(model), simplex_(deadline) {
    std::vector<Column> columns;
    for (int index = 0; index < std::ssize(model.variables); ++index) {
      const Variable variable = scaling_.to_solver(index, model.variables[index]);
      columns.push_back({variable.cost, variable.lower, variable.upper, {}});
    }
    simplex_.add_columns(columns);
    add_rows(model.rows);
  }

  int rows() const { return simplex_.rows(); }
  void add_rows(std::span<const Row> rows) { simplex_.add_rows(scaling_.to_solver(rows)); }
  void set_range(int index, double lower, double upper) {
    const Variable range = scaling_.to_solver(index, {.lower = lower, .upper = upper});
    simplex_.set_range(index, range.lower, range.upper);
  }

  Outcome solve() {
    const Outcome outcome = simplex_.solve_dual();
    values_ = scaling_.values_from_solver(simplex_.values().data());
    return outcome;
  }
  double cost() const { return scaling_.cost_from_solver(simplex_.cost()); }
  std::span<const double> values() const { return values_; }
  bool is_slack(int row) const { return simplex_.is_slack(row); }

 private:
  Scaling scaling_;
  Simplex simplex_;
  std::vector<double> values_;
};

}  // namespace rondo::lp
