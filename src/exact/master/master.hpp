// The restricted master problem of one node: schedules and routes, linked by their parts.
//
// After Rothenbächer, "Branch-and-Price-and-Cut for the Periodic Vehicle Routing Problem with Flexible Schedule
// Structures".
#pragma once

#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "exact/master/constraints.hpp"
#include "exact/master/layout.hpp"
#include "exact/pricing/neighbourhoods.hpp"
#include "lp/simplex.hpp"

namespace rondo::exact {

/// It leaves a customer out or, without one, makes up for all constraints that fall short. Where that is not allowed it
/// is artificial, and has a cost that rises until it is not used or the bound proves the node useless.
struct Slack {
  int customer = any;
};

using SchedulePtr = std::shared_ptr<const Schedule>;
using Variable = std::variant<Slack, SchedulePtr, RoutePtr>;

/// All that it takes to build a master again, with its last solution.
struct Snapshot {
  std::vector<Variable> variables;
  std::vector<ConstraintPtr> constraints;
  lp::Basis basis;
  double slack_cost = 0;
};

/// A route's share in a solution, on one day of its class.
struct Use {
  RoutePtr route;
  Day day = 0;
  double value = 0;
};

/// A value for each row.
using Duals = std::vector<double>;

class Master {
 public:
  /// With an empty snapshot it starts with the slacks and a few schedules.
  Master(const Instance& instance, const Layout& layout, const Deadline& deadline, const Snapshot& snapshot);

  const Layout& layout() const { return layout_; }
  std::span<const ConstraintPtr> constraints() const { return constraints_; }
  std::vector<RoutePtr> routes() const;
  Snapshot snapshot() const;

  /// Bars the variables that these do not allow.
  void restrict(const Domain& domain, const Neighbourhoods& neighbourhoods);
  void add(std::span<const ConstraintPtr> constraints);
  void add(std::span<const Variable> variables);
  /// The route is never barred or dropped. Once no other may visit its customers, it is in every solution without
  /// artificials. A lower bound on it could make the master infeasible, for lack of routes on their other days.
  void pin(const RoutePtr& route);
  /// While it covers, a part may be visited too often. That is weaker, but its duals settle much sooner.
  void set_covering(bool covering);
  bool is_covering() const { return is_covering_; }
  void raise_slack_cost();
  /// Drops the barred routes, and all but so many of the others, by their reduced costs.
  void drop_routes(std::size_t kept);
  void drop_slack_cuts();

  lp::Outcome solve();
  double cost() const { return simplex_.cost() / scale_; }
  /// A reduced cost above minus this counts as 0.
  double noise() const { return 1e-6 / scale_; }
  bool uses_artificials() const;
  std::vector<Use> uses() const;
  /// With the right signs.
  Duals duals() const;
  double reduced_cost(const Variable& variable, const Duals& duals) const;

  /// The cost with fewer variables or one more row, without pricing and after a few pivots. It changes nothing.
  double probe(const Domain& domain, const ConstraintPtr& constraint, int pivots);

 private:
  enum class State : std::uint8_t { free, barred, pinned };

  bool is_artificial(const Variable& variable) const;
  double cost_of(const Variable& variable) const;
  double coefficient(const Constraint& constraint, const Variable& variable) const;
  std::vector<lp::Term> terms_of(const Variable& variable) const;
  lp::Row row_of(const Constraint& constraint) const;

  const Instance& instance_;
  const Layout& layout_;
  /// Costs are multiplied by it, so that the solver's tolerances suit any unit.
  double scale_;
  lp::Simplex simplex_;
  std::vector<Variable> variables_;
  std::vector<State> states_;
  std::vector<ConstraintPtr> constraints_;
  std::vector<bool> may_skip_;
  double slack_cost_;
  bool is_covering_ = false;
  bool wants_dual_ = false;
};

}  // namespace rondo::exact
