// The linear program that covers each node with routes, and its best duals so far.
//
// Those duals are the centre of a box that holds the next ones, which keeps them from swinging.
#pragma once

#include <set>
#include <span>
#include <vector>

#include "bounds/cuts.hpp"
#include "bounds/labels.hpp"
#include "bounds/pricing.hpp"
#include "lp/simplex.hpp"

namespace rondo::bounds {

/// There is one for each node, and then one for each cut. None is negative.
using Duals = std::vector<double>;

class Master {
 public:
  Master(const Network& network, const Deadline& deadline);

  /// Returns false if it was stopped. The box then reaches so far from the centre, as a share of a dual.
  bool solve(double width);
  /// These three are of the last solve. No duals in the box give a higher bound than `cost`.
  double cost() const { return unit_ * simplex_.cost(); }
  std::vector<Share> solution() const;
  /// Whether some node is covered by the box instead of by routes.
  bool leans_on_box() const;

  const Duals& centre() const { return centre_; }
  /// Gives the duals that lie this share of the way from the centre to those of the last solve.
  Duals step_from_centre(double share) const;
  void move_centre(Duals duals) { centre_ = std::move(duals); }

  Prizes prizes(const Duals& duals) const;
  /// This is the Lagrangian bound, if the routes have the lowest reduced cost of each kind.
  double bound(const Duals& duals, std::span<const PricedRoute> routes) const;
  /// This is what the bound would be if there were no other routes than those of the program. It is never below it.
  double estimate(const Duals& duals) const;

  /// Takes the best routes that are new and differ enough, and returns their number.
  int add(std::span<const PricedRoute> routes);
  /// It also drops the cuts that are idle.
  void add(std::vector<Cut> cuts);
  void drop_routes_against(const Strictness& strictness);

 private:
  struct Column {
    Route route;
    double cost = 0;
    /// Their indices are those of the duals.
    std::vector<lp::Term> terms;
  };

  int first_route() const { return 2 * network_.size() + 1; }
  int row_of(int dual) const { return static_cast<int>(network_.fleets().size()) + dual; }
  double total(const Duals& duals, std::span<const double> lowest) const;
  void drop_routes(const std::vector<bool>& is_dropped);
  void drop_dear_routes();
  void drop_idle_cuts();

  const Network& network_;
  /// The rows are the fleets, the nodes and the cuts. The columns are the two sides of each node's box, one that fills
  /// all cuts, and the routes.
  lp::Simplex simplex_;
  /// The program counts costs in this unit.
  double unit_ = 1;
  Duals centre_;
  std::vector<Column> columns_;
  std::set<Route> known_;
  std::vector<Cut> cuts_;
  /// For each cut, this says which nodes are its members.
  std::vector<std::vector<char>> insides_;
};

}  // namespace rondo::bounds
