// The problem without its days: customers that need so many routes, and vehicles that have so many days.
//
// Every complete plan becomes a set of this network's routes that costs no more. For that, the stops that the network
// lacks are cut out, and a vehicle's days from leaving home to coming back become one route.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "bounds/network/needs.hpp"
#include "model/problem.hpp"
#include "reach/reach.hpp"

namespace rondo::bounds {

/// A route uses these up, and after them each unit of load. Work is driving and service. The clock also runs while the
/// vehicle waits for a window. It starts with the shift, and stands still during the break. The stretch is the
/// whole shift, and the time from the latest departure that the windows allow to the earliest return. So it sees the
/// waiting that no departure avoids.
enum Resource : std::uint8_t { stretch, clock, work, distance, stops, first_load };

/// A leg, and the time to park at its end.
struct Way {
  double distance = 0;
  double time = 0;
  double setup = 0;
  bool operator==(const Way&) const = default;
};

/// A customer that needs a visit.
struct Node {
  int routes = 0;
  /// It is infinite for a required customer.
  double penalty = infinity;
  /// These are the least of any day, and the windows of all days in ascending order.
  double service = 0;
  std::vector<double> loads = {};
  std::vector<Window> windows = {};
  /// It is an index of the network's pattern lists.
  std::optional<int> patterns = std::nullopt;
};

/// A break, which starts between two times of day.
struct Pause {
  double duration = 0;
  double from = 0;
  double to = 0;

  /// These give the least and the most that the time of day can be without the break. A route that departs too late to
  /// owe it counts as having had it.
  double earliest(double time) const { return std::min(time, std::max(time, from) - duration); }
  double latest(double time) const { return std::max(std::min(time, to), time - duration); }
  bool operator==(const Pause&) const = default;
};

/// Where some vehicles start and end. The ways are by node.
struct Home {
  std::vector<Way> out;
  std::vector<Way> back;
  /// In a pool, this is an index of the network's quotas. Each end of a route takes half of its days from there.
  std::optional<int> quota = std::nullopt;
  bool operator==(const Home&) const = default;
};

/// In an arc, a home stands as a negative number. This turns its index into that number, and back.
constexpr int flipped(int home) { return -1 - home; }
constexpr bool is_home(int end) { return end < 0; }
inline constexpr int first_home = flipped(0);

/// The routes of vehicles that are alike, with one number of nights away.
struct Kind {
  /// A pool has several, and its routes may start at one and end at another.
  std::vector<Home> homes;
  /// For each node, this is the least driving time from home by way of it. It is infinite where the vehicles may not
  /// serve the node.
  std::vector<double> round_trip;
  double per_distance = 0;
  double per_minute = 0;
  double per_route = 0;
  double service_factor = 1;
  double speed_factor = 1;
  /// These are by resource.
  std::vector<double> limits = {};
  /// These two set the clock. A tour has no limit on its clock, and is not held to windows.
  double shift_start = 0;
  Pause pause = {};
  /// A route takes so many of this fleet's vehicle days.
  int fleet = 0;
  int days = 1;

  int last_home() const { return flipped(static_cast<int>(homes.size()) - 1); }
  bool serves(int node) const { return round_trip[node] < infinity; }
  /// Gives the readings of the clock at which service may start.
  std::pair<double, double> on_clock(Window window) const {
    return {pause.earliest(window.from.value()) - shift_start, pause.latest(window.to.value()) - shift_start};
  }
  bool operator==(const Kind&) const = default;
};

struct Route {
  int kind = 0;
  std::vector<int> nodes;
  int start = first_home;
  int end = first_home;
  auto operator<=>(const Route&) const = default;
};

/// Says when fleets are pooled. One pricing then serves them all, and the bound is a little lower.
struct Pooling {
  /// With more arcs than these over all kinds, the fleets that differ only in their homes are pooled.
  double most_arcs_apart = 2e6;
  /// If more than these are still left, so are the others.
  double most_arcs = 2e7;
};

class Network {
 public:
  /// `nearest` lists up to so many nodes.
  static constexpr int most_nearest = 8;

  /// Whether the tables fit into memory and can be filled in a moment.
  static bool can_hold(const Problem& problem);

  /// The network is incomplete, and of no use, if the deadline has passed.
  Network(const Problem& problem, std::span<const Access> access, std::span<const Need> needs,
          const Deadline& deadline = {}, Pooling pooling = {});

  int size() const { return static_cast<int>(nodes_.size()); }
  const Node& node(int index) const { return nodes_[index]; }
  std::span<const Kind> kinds() const { return kinds_; }
  /// The vehicle days of each fleet.
  std::span<const double> fleets() const { return fleets_; }
  /// The vehicle days of each home in a pool.
  std::span<const double> quotas() const { return quotas_; }
  std::span<const std::vector<DaySet>> pattern_lists() const { return pattern_lists_; }
  /// The nearest comes first.
  std::span<const int> nearest(int node) const { return nearest_[node]; }

  const Way& way(const Kind& kind, int from, int to) const {
    if (is_home(from)) return kind.homes[flipped(from)].out[to];
    return is_home(to) ? kind.homes[flipped(to)].back[from] : ways_[from * nodes_.size() + to];
  }
  /// An arc takes the service and the load of the node that it leaves.
  double use(const Kind& kind, int resource, int from, int to) const {
    if (resource == stretch) return 0;
    if (resource == distance) return way(kind, from, to).distance;
    if (resource > work) return is_home(from) ? 0 : resource == stops ? 1 : nodes_[from].loads[resource - first_load];
    const Way& own = way(kind, from, to);
    return (is_home(from) ? 0 : nodes_[from].service * kind.service_factor) + own.time / kind.speed_factor + own.setup;
  }
  /// It is infinite where there is no road.
  double cost(const Kind& kind, int from, int to) const {
    const double length = way(kind, from, to).distance;
    if (length == infinity) return infinity;
    return kind.per_distance * length + kind.per_minute * use(kind, work, from, to) +
           (is_home(from) ? kind.per_route : 0);
  }

  /// Estimates the share of a route's resource that a visit to this node takes.
  double share(const Kind& kind, int resource, int node) const;
  double cost(const Route& route) const;
  /// A route that misses a window uses the clock without end.
  double use(const Route& route, int resource) const;
  bool keeps(const Route& route, int resource) const {
    return use(route, resource) <= kinds_[route.kind].limits[resource];
  }
  /// No set of routes that fits the fleets costs more, with all penalties.
  double ceiling() const;

 private:
  friend class NetworkBuilder;

  std::vector<Node> nodes_;
  std::vector<Way> ways_;
  std::vector<std::vector<int>> nearest_;
  std::vector<Kind> kinds_;
  std::vector<double> fleets_;
  std::vector<double> quotas_;
  std::vector<std::vector<DaySet>> pattern_lists_;
};

/// Calls `use(from, to)` for each arc of the route, in order.
template <class Use>
void for_each_arc(const Route& route, Use use) {
  int from = route.start;
  for (const int to : route.nodes) use(std::exchange(from, to), to);
  use(from, route.end);
}

}  // namespace rondo::bounds
