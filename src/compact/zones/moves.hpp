// The moves that each vehicle may make on a day of trips from supply points.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "reach/reach.hpp"

namespace rondo::compact {

/// A way from one node to the next, directly or through a waiting station.
struct Move {
  int vehicle = 0;
  int from = 0;
  int to = 0;
  std::optional<int> station;
  /// Its time includes the setup at its end.
  Leg leg;
};

/// A supply point, or a customer that is not impossible.
struct ZoneNode {
  /// It is null for a supply point.
  const Customer* customer = nullptr;
  int zone = 0;
  Place place = nowhere;
  /// Service or loading starts within this range, whose end is finite.
  Window starts;
  Minutes service;
};

/// The supply points are the first nodes. The number after the last node stands for a vehicle's depots.
class MoveNetwork {
 public:
  /// Throws InputError if the model does not support the problem, or would be too large.
  MoveNetwork(const Problem& problem, std::span<const Access> access);

  const Problem& problem() const { return problem_; }
  int zones() const { return problem_.sites(StopKind::supply); }
  int depot() const { return static_cast<int>(nodes_.size()); }
  bool is_customer(int node) const { return node >= zones() && node < depot(); }
  const ZoneNode& node(int index) const { return nodes_[index]; }
  std::span<const Move> moves() const { return moves_; }

  /// Returns the times at which a move to a supply point or to the depot may arrive.
  Window arrivals(const Move& move) const;
  /// With the vehicle's fixed costs, if it leaves the depot.
  double cost(const Move& move) const;

 private:
  void close_windows(int zone);
  void add_vehicle(int vehicle, int twins_before);
  void add_ways(int vehicle, int from, int to);
  void add_if_timely(const Move& move);

  const Problem& problem_;
  std::vector<ZoneNode> nodes_;
  std::vector<Move> moves_;
};

/// Whether the one time is after the other by more than the format allows.
bool is_after(Minutes time, Minutes limit);

}  // namespace rondo::compact
