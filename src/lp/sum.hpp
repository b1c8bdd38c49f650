// Linear expressions, so that a model can be written as it is printed.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "lp/model.hpp"

namespace rondo::lp {

struct Sum {
  Sum() = default;
  /// Not explicit: a number is an expression.
  Sum(double value) : constant(value) {}  // NOLINT(google-explicit-constructor)
  static Sum of(int variable) {
    Sum sum;
    sum.terms.push_back({variable});
    return sum;
  }

  bool is_constant() const { return terms.empty(); }
  double at(std::span<const double> values) const {
    double total = constant;
    for (const Term term : terms) total += term.value * values[term.index];
    return total;
  }

  Sum& operator+=(const Sum& other) {
    terms.insert(terms.end(), other.terms.begin(), other.terms.end());
    constant += other.constant;
    return *this;
  }
  friend Sum operator+(Sum one, const Sum& other) { return std::move(one += other); }
  friend Sum operator*(double factor, Sum sum) {
    for (Term& term : sum.terms) term.value *= factor;
    sum.constant *= factor;
    return sum;
  }
  friend Sum operator-(Sum one, Sum other) { return std::move(one) + -1 * std::move(other); }

  std::vector<Term> terms;
  double constant = 0;
};

inline Row at_most(Sum left, Sum right) {
  Sum difference = std::move(left) - std::move(right);
  return {.terms = merged(std::move(difference.terms)), .upper = -difference.constant};
}

inline Row equal(Sum left, Sum right) {
  Row row = at_most(std::move(left), std::move(right));
  row.lower = row.upper;
  return row;
}

/// By how much the values break the row; 0 or less if they keep it.
inline double violation(const Row& row, std::span<const double> values) {
  double total = 0;
  for (const Term term : row.terms) total += term.value * values[term.index];
  return std::max(row.lower - total, total - row.upper);
}

}  // namespace rondo::lp
