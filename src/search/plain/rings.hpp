// The routes of a plain day as linked lists, in which a stop comes or goes in constant time.
#pragma once

#include <vector>

#include "search/plain/atlas.hpp"

namespace rondo::search {

/// Each route is a ring through a depot node of its own. Those nodes are numbered on from the sites.
class Rings {
 public:
  /// A site is on this route while it is taken out, or belongs to another thread. Nothing fits into it.
  static constexpr int outside = 0;
  /// These are the two sides of a node.
  static constexpr int back = 0;
  static constexpr int ahead = 1;
  struct Node {
    Atlas::Spot spot{};
    int route = outside;
    std::array<int, 2> next{};
    std::array<float, 2> leg{};
  };
  /// What is left of a route's limits, or how much of them a part of a route takes.
  struct Room {
    double load = 0;
    double span = 0;
  };

  explicit Rings(const Atlas& atlas) : atlas_(atlas) {}

  /// There is an empty route for each empty path.
  void assign(std::span<const Atlas::Path> paths);
  /// Gives the sites of each route that has any.
  std::vector<Atlas::Path> paths() const;
  /// Gives the length of all routes, with their charges.
  double price() const;

  const Node& operator[](int node) const { return nodes_[node]; }
  bool is_site(int node) const { return node < atlas_.size(); }
  int depot(int route) const { return atlas_.size() + route; }
  int end_of_routes() const { return static_cast<int>(rooms_.size()); }
  int size(int route) const { return sizes_[route]; }
  const Room& room(int route) const { return rooms_[route]; }
  float length(int from, int to) const { return atlas_.length(nodes_[from].spot, nodes_[to].spot); }

  /// The bridge is the length between the site's two neighbours.
  void take(int site, float bridge) {
    Node& node = nodes_[site];
    count(site, node.leg[back] + node.leg[ahead] - bridge, -1);
    link(node.next[back], node.next[ahead], bridge);
    node.route = outside;
  }
  void put(int site, int after, std::array<float, 2> legs) {
    nodes_[site].route = nodes_[after].route;
    count(site, legs[back] + legs[ahead] - nodes_[after].leg[ahead], 1);
    link(site, nodes_[after].next[ahead], legs[ahead]);
    link(after, site, legs[back]);
  }
  /// Stops that were taken out or put in stay so, and `part` must count the route anew.
  void touch(int route) { is_counted_[route] = 0; }

  /// Gives what the part of the route from the site to the depot on this side takes, the site included.
  Room part(int site, int side);
  /// Appends the sites from this node on, up to the depot.
  void trace(int node, int side, Atlas::Path& path) const;
  void relink(int route, const Atlas::Path& path);
  /// Cuts the legs on this side of two sites of one route, and turns what lies between them around.
  void reverse(int site, int other, int side);

 private:
  void link(int from, int to, float leg) {
    nodes_[from].next[ahead] = to;
    nodes_[to].next[back] = from;
    nodes_[from].leg[ahead] = nodes_[to].leg[back] = leg;
  }
  void count(int site, float detour, int sign) {
    const int route = nodes_[site].route;
    rooms_[route].load -= sign * atlas_[site].load;
    rooms_[route].span -= sign * (atlas_[site].service + detour);
    sizes_[route] += sign;
  }
  void count_anew(int route);

  const Atlas& atlas_;
  std::vector<Node> nodes_;
  /// For each site, its route up to it. For each depot node, the whole route.
  std::vector<Room> heads_;
  std::vector<Room> rooms_;
  std::vector<int> sizes_;
  std::vector<char> is_counted_;
};

}  // namespace rondo::search
