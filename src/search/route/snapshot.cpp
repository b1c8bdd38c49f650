#include "search/route/snapshot.hpp"

#include <algorithm>

namespace rondo::search {

namespace {

Overheads overheads_of(const Instance& instance, const std::vector<StoredRoute>& routes) {
  Overheads overheads = instance.overheads();
  for (const StoredRoute& route : routes) overheads.add(route.day, route.group, route.work, 1);
  return overheads;
}

Objective sum_of_parts(const Instance& instance, const std::vector<StoredRoute>& routes) {
  Objective objective;
  std::vector<bool> visited(instance.customers());
  for (const StoredRoute& route : routes) {
    objective.cost += route.price;
    for (const Visit visit : route.visits) visited[visit.customer] = true;
  }
  for (const int customer : instance.servable())
    objective.add_absence(instance.client(customer), visited[customer] ? 0 : 1);
  return objective;
}

}  // namespace

Objective evaluate_plainly(const Instance& instance, const std::vector<StoredRoute>& routes) {
  Objective objective = sum_of_parts(instance, routes);
  objective.cost += overheads_of(instance, routes).fleet.cost();
  return objective;
}

Objective evaluate(const Instance& instance, const std::vector<StoredRoute>& routes) {
  Objective objective = sum_of_parts(instance, routes);
  if (instance.overheads().apply()) objective.cost += overheads_of(instance, routes).cost();
  return objective;
}

std::vector<Pattern> patterns_of(const Instance& instance, const std::vector<StoredRoute>& routes) {
  std::vector<Pattern> patterns(instance.customers());
  for (const StoredRoute& route : routes) {
    for (const Visit visit : route.visits) patterns[visit.customer].push_back(route.day);
  }
  for (Pattern& pattern : patterns) std::ranges::sort(pattern);
  return patterns;
}

std::int16_t span_on(const Instance& instance, int customer, const Pattern& pattern, Day day) {
  const auto visit = static_cast<int>(std::ranges::lower_bound(pattern, day) - pattern.begin());
  return static_cast<std::int16_t>(load_span(instance.client(customer).basis, pattern, visit, instance.horizon()));
}

}  // namespace rondo::search
