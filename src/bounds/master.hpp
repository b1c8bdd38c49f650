// The linear program that covers each node with routes, and its duals.
//
// It is solved by proximal steps: each dual moves towards what its row asks for, and the known routes push it back.
// Such duals do not swing as those of a simplex do, and a step takes time in proportion to the routes.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "bounds/cuts.hpp"
#include "bounds/pricing/pricing.hpp"
#include "bounds/projection.hpp"

namespace rondo::bounds {

class Master {
 public:
  Master(const Network& network, const Deadline& deadline);

  /// If no route held it back, a node's dual would grow by about this share.
  void step(double stride);
  /// These routes roughly solve the program, once the duals stand still.
  std::vector<Share> solution() const;
  /// Gives the largest share of a row that this solution misses.
  double shortfall() const;

  Prizes prizes() const;
  /// This is the Lagrangian bound, if the routes have the lowest reduced cost of each kind.
  double bound(std::span<const PricedRoute> routes) const;
  /// This is what the duals would prove if no route were cheaper than they allow.
  double promise() const;

  /// Takes the best routes that are new and differ enough.
  void add(std::span<const PricedRoute> routes);
  /// It also drops the cuts that are idle.
  void add(std::span<const Cut> cuts);
  void drop_routes_against(const Strictness& strictness);

 private:
  /// The rows are the nodes, the fleets, the quotas and the cuts. Each asks for at least its need, so that of a limit
  /// is negative.
  int first_quota() const { return network_.size() + static_cast<int>(network_.fleets().size()); }
  int first_cut() const { return first_quota() + static_cast<int>(network_.quotas().size()); }
  double most_dual(int row) const;
  double usual_dual() const;
  double value_of(std::span<const double> duals) const;

  Plane plane_of(const Route& route) const;
  void add_entries(const Route& route, int from_cut, Plane& plane) const;
  void drop_dear_routes();
  void drop_idle_cuts();

  const Network& network_;
  const Deadline& deadline_;
  /// These two are by row. No dual is negative.
  std::vector<double> needs_;
  std::vector<double> duals_;
  /// It is the median of the first duals that are not 0.
  double unit_ = 1;
  std::map<Route, Plane> routes_;
  /// For each node, these are its cuts in ascending order.
  std::vector<std::vector<int>> cuts_of_;
};

}  // namespace rondo::bounds
