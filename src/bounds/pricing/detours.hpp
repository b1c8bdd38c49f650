// The arcs that an exact pricing has to try, of a kind in one direction.
//
// A label need not take an arc if a fresh start from home reaches the same node with less of everything. In a large
// firm that leaves only the arcs within a district or two.
#pragma once

#include <span>
#include <vector>

#include "bounds/network/network.hpp"

namespace rondo::bounds {

struct Detour {
  /// The arc costs so much more than a fresh start. It is minus infinity if it may use less of a resource.
  double excess = 0;
  int to = 0;
  auto operator<=>(const Detour&) const = default;
};

class Detours {
 public:
  Detours(const Network& network, const Kind& kind, bool is_forward);

  bool is_forward() const { return is_forward_; }
  /// Gives the arcs from a node whose excess is below this, in ascending order. They depend on no duals, and are kept.
  std::span<const Detour> below(int from, double excess);

 private:
  struct Start {
    int home = first_home;
    double cost = infinity;
  };
  struct List {
    std::vector<Detour> detours;
    /// It has all arcs with less excess than this.
    double reach = -infinity;
  };

  double cost(int from, int to) const;
  double use(int resource, int from, int to) const;
  double excess_of(int from, int to) const;

  const Network& network_;
  const Kind& kind_;
  bool is_forward_;
  /// These two are by node. The first has the cheapest fresh start.
  std::vector<Start> starts_;
  std::vector<List> lists_;
};

}  // namespace rondo::bounds
