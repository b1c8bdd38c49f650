#include "search/plain/rings.hpp"

#include <utility>

namespace rondo::search {

void Rings::assign(std::span<const Atlas::Path> paths) {
  const std::size_t routes = paths.size() + 1;
  nodes_.assign(atlas_.size() + routes, {.spot = atlas_.depot()});
  heads_.resize(nodes_.size());
  rooms_.assign(routes, {-infinity, -infinity});
  sizes_.assign(routes, 0);
  is_counted_.assign(routes, 0);
  for (int route = outside; const Atlas::Path& path : paths) {
    for (const int site : path) nodes_[site].spot = atlas_[site].spot;
    relink(++route, path);
  }
}

std::vector<Atlas::Path> Rings::paths() const {
  std::vector<Atlas::Path> paths;
  for (int route = outside + 1; route < end_of_routes(); ++route) {
    if (size(route) > 0) trace(nodes_[depot(route)].next[ahead], ahead, paths.emplace_back());
  }
  return paths;
}

double Rings::price() const {
  double price = 0;
  for (const Node& node : nodes_) price += node.route == outside ? 0 : node.leg[ahead];
  for (const int size : sizes_) price += size > 0 ? atlas_.charge() : 0;
  return price;
}

void Rings::trace(int node, int side, Atlas::Path& path) const {
  for (; is_site(node); node = nodes_[node].next[side]) path.push_back(node);
}

void Rings::relink(int route, const Atlas::Path& path) {
  int last = depot(route);
  nodes_[last].route = route;
  for (const int site : path) {
    nodes_[site].route = route;
    link(last, site, length(last, site));
    last = site;
  }
  link(last, depot(route), length(last, depot(route)));
  sizes_[route] = static_cast<int>(path.size());
  count_anew(route);
}

/// In a ring either of the two parts may be turned, so it takes the shorter.
void Rings::reverse(int site, int other, int side) {
  const std::array beyond{nodes_[site].next[side], nodes_[other].next[side]};
  std::array reached = beyond;
  while (reached[0] != other && reached[1] != site)
    reached = {nodes_[reached[0]].next[side], nodes_[reached[1]].next[side]};
  const int route = nodes_[site].route;
  const std::array legs{length(site, other), length(beyond[0], beyond[1])};
  rooms_[route].span += double{nodes_[site].leg[side]} + nodes_[other].leg[side] - legs[0] - legs[1];
  touch(route);
  const int shorter = reached[0] == other ? 0 : 1;
  const std::array before{site, other};
  for (int node = beyond[shorter]; node != beyond[1 - shorter];) {
    Node& turned = nodes_[std::exchange(node, nodes_[node].next[side])];
    std::swap(turned.next[back], turned.next[ahead]);
    std::swap(turned.leg[back], turned.leg[ahead]);
  }
  const auto join = [&](int from, int to, float leg) { side == ahead ? link(from, to, leg) : link(to, from, leg); };
  join(before[shorter], before[1 - shorter], legs[0]);
  join(beyond[shorter], beyond[1 - shorter], legs[1]);
}

void Rings::count_anew(int route) {
  Room taken;
  for (int site = nodes_[depot(route)].next[ahead]; is_site(site); site = nodes_[site].next[ahead]) {
    taken.load += atlas_[site].load;
    taken.span += nodes_[site].leg[back] + atlas_[site].service;
    heads_[site] = taken;
  }
  taken.span += nodes_[depot(route)].leg[back];
  heads_[depot(route)] = taken;
  rooms_[route] = {atlas_.capacity() - taken.load, atlas_.longest() - taken.span};
  is_counted_[route] = 1;
}

Rings::Room Rings::part(int site, int side) {
  if (!is_site(site)) return {};
  const int route = nodes_[site].route;
  if (is_counted_[route] == 0) count_anew(route);
  const Room& head = heads_[site];
  const Room& whole = heads_[depot(route)];
  if (side == back) return head;
  return {whole.load - head.load + atlas_[site].load, whole.span - head.span + atlas_[site].service};
}

}  // namespace rondo::search
