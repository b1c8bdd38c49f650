// The rows of the master problem that come from branching and from cutting.
#pragma once

#include <array>
#include <memory>
#include <variant>
#include <vector>

#include "exact/pricing/network.hpp"

namespace rondo::exact {

/// For a day or a group.
inline constexpr int any = -1;

struct RouteCount {
  Day day = any;
  int group = any;
};

/// The legs between two sites, in either direction.
struct EdgeUse {
  Day day = any;
  int group = any;
  int one = 0;
  int other = 0;
};

/// The visits to a customer, on all days.
struct VisitCount {
  int customer = 0;
};

/// The times that routes enter a set of customers, less a weight for each visit.
struct CapacityCut {
  Day day = any;
  std::vector<bool> inside;
  std::vector<double> weights;
};

/// Each of three customers has one visit that covers a given day, so only one route can make two of those. A route
/// forgets the first at any site outside the memory. After Jepsen, Petersen, Spoorendonk and Pisinger, with Pecin's
/// memory.
struct SubsetCut {
  Day day = 0;
  std::array<int, 3> members{};
  std::vector<bool> memory;

  bool counts(const Instance& instance, Step step, Day on) const {
    const bool is_member = step.customer == members[0] || step.customer == members[1] || step.customer == members[2];
    return is_member && instance.covers(step.customer, on, step.span, day);
  }
};

/// The visits to a customer by one vehicle on a day, and by all others on another day. At most one of those is made.
struct DriverCut {
  int customer = 0;
  int group = 0;
  Day day = 0;
  Day other_day = 0;

  Day day_of(int own) const { return own == group ? day : other_day; }
};

struct Constraint {
  std::variant<RouteCount, EdgeUse, VisitCount, CapacityCut, SubsetCut, DriverCut> sum;
  double lower = -infinity;
  double upper = infinity;

  /// Whether every plan keeps it.
  bool is_cut() const { return sum.index() >= 3; }
  /// The mean over driving the route on each of these days.
  double coefficient(const Instance& instance, const Route& route, std::span<const Day> days) const;
  /// Takes the same mean, times the dual, off the network's costs. For a network of several days, `days` are its own.
  void charge(const Instance& instance, const Network& network, std::span<const Day> days, double dual,
              DualCosts& dual_costs) const;
};

using ConstraintPtr = std::shared_ptr<const Constraint>;

}  // namespace rondo::exact
