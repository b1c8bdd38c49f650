// Brings a model's numbers to the sizes that Clp's and Cbc's absolute tolerances are made for.
//
// Each continuous variable, each row and the cost get a unit. Units are powers of two, so no digit is lost, and the
// unit is 1 wherever the numbers have a fitting size already.
#pragma once

#include <span>
#include <vector>

#include "lp/model.hpp"

namespace rondo::lp {

/// Returns the size that must be resolved in a sum with these coefficients. That is the smallest of them, unless a
/// solver could not tell it from 0 beside the largest.
double finest_size(std::span<const Term> terms);

class Scaling {
 public:
  explicit Scaling(const Model& model);

  /// These convert to the solver's units. An integer variable keeps its own.
  Variable to_solver(int index, const Variable& variable) const;
  std::vector<Row> to_solver(std::span<const Row> rows) const;
  double cost_to_solver(double cost) const { return cost / cost_unit_; }

  /// These convert back to the model's units.
  std::vector<double> values_from_solver(const double* values) const;
  double cost_from_solver(double cost) const { return cost * cost_unit_; }

 private:
  /// There is one of each for each variable.
  std::vector<double> sizes_;
  std::vector<double> units_;
  double cost_unit_ = 1;
};

}  // namespace rondo::lp
