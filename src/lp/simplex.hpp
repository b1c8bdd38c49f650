// A linear program that changes between solves, on Clp.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "base/clock.hpp"
#include "lp/model.hpp"

class ClpSimplex;

namespace rondo::lp {

struct Column {
  double cost = 0;
  double lower = 0;
  double upper = infinity;
  std::vector<Term> terms;
};

enum class Outcome : std::uint8_t { optimal, infeasible, stopped };

/// The state of each variable, and then of each row.
using Basis = std::vector<unsigned char>;

/// Each solve starts from the last basis. Two of them may run on two threads. Its tolerances are absolute, so
/// a model in a user's units goes to `LinearRelaxation`.
class Simplex {
 public:
  /// The deadline outlives it.
  explicit Simplex(const Deadline& deadline);
  Simplex(const Simplex&) = delete;
  Simplex& operator=(const Simplex&) = delete;
  ~Simplex();

  int rows() const;
  int columns() const;
  void add_rows(std::span<const Row> rows);
  void add_columns(std::span<const Column> columns);
  void remove_rows(std::span<const int> rows);
  void remove_columns(std::span<const int> columns);
  void set_row_range(int row, double lower, double upper);
  void set_range(int column, double lower, double upper);
  void set_cost(int column, double cost);

  /// The better choice after new columns or costs.
  Outcome solve_primal();
  /// The better choice after new rows or ranges. Where it runs out of pivots, the cost is an estimate from below.
  Outcome solve_dual(int most_pivots = std::numeric_limits<int>::max());

  double cost() const;
  std::span<const double> values() const;
  std::span<const double> reduced_costs() const;
  std::span<const double> duals() const;
  bool is_basic(int column) const;
  bool is_slack(int row) const;
  Basis basis() const;
  void set_basis(const Basis& basis);

 private:
  Outcome outcome();

  const Deadline& deadline_;
  std::unique_ptr<ClpSimplex> clp_;
};

}  // namespace rondo::lp
