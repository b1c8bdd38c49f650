#include "bounds/network/network.hpp"

#include <algorithm>

namespace rondo::bounds {

double Network::share(const Kind& kind, int resource, int node) const {
  const double room = kind.limits[resource] - (resource == work ? kind.round_trip[node] : 0);
  const double taken = use(kind, resource, node, size() > 1 ? nearest_[node].front() : first_home);
  return room == infinity || taken == 0 ? 0 : taken < room ? taken / room : 1;
}

double Network::cost(const Route& route) const {
  double sum = 0;
  for_each_arc(route, [&](int from, int to) { sum += cost(kinds_[route.kind], from, to); });
  return sum;
}

double Network::use(const Route& route, int resource) const {
  const Kind& kind = kinds_[route.kind];
  double sum = 0;
  if (resource == stretch) {
    double departure = kind.limits[clock];
    for_each_arc(route, [&](int from, int to) {
      sum += use(kind, work, from, to);
      if (!is_home(to)) departure = std::min(departure, kind.on_clock(nodes_[to].windows.back()).second - sum);
    });
    return kind.limits[clock] - departure + use(route, clock);
  }
  for_each_arc(route, [&](int from, int to) {
    sum += use(kind, resource, from, to);
    if (resource != clock || is_home(to)) return;
    const std::vector<Window>& windows = nodes_[to].windows;
    const auto open = std::ranges::find_if(windows, [&](Window window) { return sum <= kind.on_clock(window).second; });
    sum = open == windows.end() ? infinity : std::max(sum, kind.on_clock(*open).first);
  });
  return sum;
}

double Network::ceiling() const {
  std::vector<double> dearest_route(fleets_.size());
  for (const Kind& kind : kinds_) {
    double dearest_arc = 0;
    double per_minute = 0;
    for (int from = kind.last_home(); from < size(); ++from) {
      if (!is_home(from) && !kind.serves(from)) continue;
      for (int to = is_home(from) ? 0 : kind.last_home(); to < size(); ++to) {
        const double own = from == to ? 0 : cost(kind, from, to) - (is_home(from) ? kind.per_route : 0);
        if (own <= 0 || own == infinity) continue;
        dearest_arc = std::max(dearest_arc, own);
        per_minute = std::max(per_minute, own / use(kind, work, from, to));
      }
    }
    double driving = (kind.limits[stops] + 1) * dearest_arc;
    if (kind.limits[work] < infinity) driving = std::min(driving, per_minute * kind.limits[work]);
    dearest_route[kind.fleet] = std::max(dearest_route[kind.fleet], kind.per_route + driving);
  }
  double sum = 0;
  for (std::size_t fleet = 0; fleet < fleets_.size(); ++fleet) sum += fleets_[fleet] * dearest_route[fleet];
  for (const Node& node : nodes_) sum += node.penalty < infinity ? node.penalty : 0;
  return sum;
}

}  // namespace rondo::bounds
