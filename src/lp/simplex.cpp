#include "lp/simplex.hpp"

#include <ClpSimplex.hpp>

#include "lp/coin.hpp"

namespace rondo::lp {

Simplex::Simplex(const Deadline& deadline) : deadline_(deadline), clp_(std::make_unique<ClpSimplex>()) {
  clp_->setLogLevel(0);
  // Callers bring their numbers to a fitting size.
  clp_->scaling(0);
  clp_->setPerturbation(50);
  const Watch watch(deadline);
  clp_->passInEventHandler(&watch);
}

Simplex::~Simplex() = default;

int Simplex::rows() const { return clp_->numberRows(); }
int Simplex::columns() const { return clp_->numberColumns(); }

void Simplex::add_rows(std::span<const Row> rows) {
  if (rows.empty()) return;
  const Packed packed = pack(rows);
  clp_->addRows(packed.size(), packed.lower.data(), packed.upper.data(), packed.starts.data(), packed.indices.data(),
                packed.values.data());
}

void Simplex::add_columns(std::span<const Column> columns) {
  if (columns.empty()) return;
  Packed packed;
  std::vector<double> costs;
  for (const Column& column : columns) {
    packed.add(column.terms, column.lower, column.upper);
    costs.push_back(column.cost);
  }
  clp_->addColumns(packed.size(), packed.lower.data(), packed.upper.data(), costs.data(), packed.starts.data(),
                   packed.indices.data(), packed.values.data());
}

void Simplex::remove_rows(std::span<const int> rows) { clp_->deleteRows(static_cast<int>(rows.size()), rows.data()); }

void Simplex::remove_columns(std::span<const int> columns) {
  clp_->deleteColumns(static_cast<int>(columns.size()), columns.data());
}

void Simplex::set_row_range(int row, double lower, double upper) {
  clp_->setRowBounds(row, to_coin(lower), to_coin(upper));
}

void Simplex::set_range(int column, double lower, double upper) {
  clp_->setColumnBounds(column, to_coin(lower), to_coin(upper));
}

void Simplex::set_cost(int column, double cost) { clp_->setObjectiveCoefficient(column, cost); }

Outcome Simplex::solve_primal() {
  clp_->setMaximumIterations(std::numeric_limits<int>::max());
  clp_->primal();
  return outcome();
}

Outcome Simplex::solve_dual(int most_pivots) {
  clp_->setMaximumIterations(most_pivots);
  clp_->dual();
  return clp_->isIterationLimitReached() ? Outcome::stopped : outcome();
}

Outcome Simplex::outcome() {
  // Numerical trouble often goes away with a fresh start.
  if (!clp_->isProvenOptimal() && !clp_->isProvenPrimalInfeasible() && !deadline_.passed()) {
    clp_->allSlackBasis(true);
    clp_->primal();
  }
  return clp_->isProvenOptimal()            ? Outcome::optimal
         : clp_->isProvenPrimalInfeasible() ? Outcome::infeasible
                                            : Outcome::stopped;
}

double Simplex::cost() const { return clp_->objectiveValue(); }

std::span<const double> Simplex::values() const {
  return {clp_->primalColumnSolution(), static_cast<std::size_t>(columns())};
}

std::span<const double> Simplex::reduced_costs() const {
  return {clp_->dualColumnSolution(), static_cast<std::size_t>(columns())};
}

std::span<const double> Simplex::duals() const { return {clp_->dualRowSolution(), static_cast<std::size_t>(rows())}; }

bool Simplex::is_basic(int column) const { return clp_->getColumnStatus(column) == ClpSimplex::basic; }

bool Simplex::is_slack(int row) const { return clp_->getRowStatus(row) == ClpSimplex::basic; }

Basis Simplex::basis() const { return {clp_->statusArray(), clp_->statusArray() + columns() + rows()}; }

void Simplex::set_basis(const Basis& basis) { clp_->copyinStatus(basis.data()); }

}  // namespace rondo::lp
