// The rules that pricing holds routes to. Each one slows it down, so it starts with few, and adds those that the best
// routes break.
//
// A route may come back to a node once it has forgotten it, as in Baldacci, Mingozzi and Roberti, "New Route Relaxation
// and Pricing Strategies for the Vehicle Routing Problem".
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bounds/network/network.hpp"

namespace rondo::bounds {

/// A route's memory at a node has one bit for each of that node's neighbours.
using Memory = std::uint16_t;

/// A node that takes less than this share of the leading resource could be visited almost without end.
inline constexpr double tiny_share = 1e-3;

/// A route, and how often the linear program drives it.
struct Share {
  Route route;
  double times = 0;
};

class Strictness {
 public:
  /// A label has room for so many resources.
  static constexpr std::size_t most_resources = 4;

  explicit Strictness(const Network& network);

  /// The first is the one that most often ends a route of this kind.
  std::span<const int> resources(int kind) const { return resources_[kind]; }

  /// The nodes that a route still remembers at this one.
  std::span<const int> neighbours(int node) const { return neighbours_[node]; }

  /// Gives the bit of `other` in a memory at `node`, or 0 if it is not remembered there.
  Memory bit(int node, int other) const { return bits_[node * neighbours_.size() + other]; }
  /// Gives what is left of a memory after an arc, with the node that the arc leaves.
  Memory carry(Memory memory, int from, int to) const;
  /// Whether a route's memory matters to this arc, or outlasts it.
  bool is_near(int from, int to) const { return is_near_[from * neighbours_.size() + to] != 0; }

  /// These are the other ends of the node's near arcs.
  std::span<const int> near(int node) const { return near_[node]; }

  bool allows(const Route& route) const;

  /// Each returns whether it has changed anything. The first forbids the cycles of these routes, as far as the memories
  /// have room. The second makes more room if some cycle is left, and the third adds the one rule that they break most.
  bool forbid_cycles(std::span<const Share> solution);
  bool enlarge_memories(std::span<const Share> solution);
  bool add_rule(std::span<const Share> solution);

 private:
  void remember(int node, int other);
  void make_near(int from, int to);
  bool may_add(int kind, int resource) const;

  const Network& network_;
  std::vector<std::vector<int>> resources_;

  int memory_size_;
  std::vector<std::vector<int>> neighbours_;
  /// For each node, these are the nodes that remember it.
  std::vector<std::vector<int>> keepers_;
  std::vector<Memory> bits_;
  std::vector<std::uint8_t> is_near_;
  std::vector<std::vector<int>> near_;
};

}  // namespace rondo::bounds
