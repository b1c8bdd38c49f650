// A linear program, with or without integer variables, as plain data.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "base/units.hpp"

namespace rondo::lp {

/// A coefficient, with the number of its variable or, in a column, of its row.
struct Term {
  int index = 0;
  double value = 1;
};

struct Variable {
  double cost = 0;
  double lower = 0;
  double upper = infinity;
  bool integer = false;
  std::string name = {};
  /// It is branched on only when all of a lower rank are whole.
  int rank = 0;
  /// A continuous variable's values are of about this size, at most. It sets the unit in which a solver sees them.
  double size = 1;
};

struct Row {
  /// A variable may stand more than once.
  std::vector<Term> terms;
  double lower = -infinity;
  double upper = infinity;
  std::string name = {};
};

/// Its cost is to be minimised.
struct Model {
  int add(Variable variable) {
    variables.push_back(std::move(variable));
    return static_cast<int>(variables.size()) - 1;
  }
  int add(Row row) {
    rows.push_back(std::move(row));
    return static_cast<int>(rows.size()) - 1;
  }

  std::vector<Variable> variables;
  std::vector<Row> rows;
};

/// In order, with each index once, and without zeros.
std::vector<Term> merged(std::vector<Term> terms);

}  // namespace rondo::lp
