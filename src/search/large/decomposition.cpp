#include "search/large/decomposition.hpp"

#include <algorithm>
#include <queue>
#include <unordered_set>

namespace rondo::search {
namespace {

/// A region grows through so many neighbours of each of its customers.
constexpr std::size_t growth_links = 12;
constexpr std::size_t fewest_in_region = 40;

}  // namespace

Decomposition::Decomposition(const Instance& instance, const std::vector<StoredRoute>& routes)
    : instance_(instance),
      routes_of_(instance.customers()),
      free_vehicles_(Scope::whole(instance).vehicles),
      overheads_(instance.overheads()),
      customer_is_out_(instance.customers()) {
  for (const StoredRoute& route : routes) enter(route);
}

std::vector<StoredRoute> Decomposition::routes() const {
  std::vector<StoredRoute> driven;
  std::ranges::copy_if(routes_, std::back_inserter(driven),
                       [](const StoredRoute& route) { return !route.visits.empty(); });
  return driven;
}

void Decomposition::enter(StoredRoute route) {
  if (gaps_.empty()) {
    gaps_.push_back(static_cast<int>(routes_.size()));
    routes_.emplace_back();
    route_is_out_.push_back(false);
  }
  for (const Visit visit : route.visits) routes_of_[visit.customer].push_back(gaps_.back());
  --free_vehicles_[kind(route)];
  overheads_.add(route.day, route.group, route.work, 1);
  routes_[gaps_.back()] = std::move(route);
  gaps_.pop_back();
}

bool Decomposition::claim(int customer, Region& region) {
  const auto is_anothers = [&](int route) {
    return route_is_out_[route] && std::ranges::count(region.routes, route) == 0;
  };
  if (customer_is_out_[customer] || std::ranges::any_of(routes_of_[customer], is_anothers)) return false;
  customer_is_out_[customer] = true;
  region.customers.push_back(customer);
  region.visits += instance_.client(customer).calendar->least_visits();
  for (const int route : routes_of_[customer]) {
    if (!route_is_out_[route]) region.routes.push_back(route);
    route_is_out_[route] = true;
  }
  return true;
}

Region Decomposition::grow(int seed, int visits) {
  Region region;
  std::priority_queue<std::pair<double, int>> border;
  std::unordered_set<int> seen{seed};
  const auto meet = [&](std::span<const int> neighbours) {
    for (const int other : neighbours) {
      if (seen.insert(other).second)
        border.emplace(-instance_.hop(instance_.client(seed).place, instance_.client(other).place, 0).distance, other);
    }
  };
  if (claim(seed, region)) meet(instance_.neighbours(seed));
  while (!border.empty() && (region.visits < visits || region.customers.size() < fewest_in_region)) {
    const int customer = border.top().second;
    border.pop();
    const std::span neighbours = instance_.neighbours(customer);
    if (claim(customer, region)) meet(neighbours.first(std::min(neighbours.size(), growth_links)));
  }
  return region;
}

Scope Decomposition::scope(const Region& region, int rank, int count) const {
  Scope scope{region.customers, free_vehicles_, static_cast<int>(routes_.size() - gaps_.size() - region.routes.size()),
              overheads_};
  for (std::size_t kind = 0; kind < scope.vehicles.size(); ++kind) {
    // What is left over goes to another region for each group, and to the same on all days.
    scope.vehicles[kind] =
        (scope.vehicles[kind] + (rank + static_cast<int>(kind % instance_.groups().size())) % count) / count;
  }
  for (const int index : region.routes) {
    ++scope.vehicles[kind(routes_[index])];
    scope.overheads.add(routes_[index].day, routes_[index].group, -routes_[index].work, -1);
  }
  return scope;
}

void Decomposition::replace(const Region& region, std::vector<StoredRoute> routes) {
  for (const int index : region.routes) {
    const StoredRoute old = std::exchange(routes_[index], {});
    for (const Visit visit : old.visits) std::erase(routes_of_[visit.customer], index);
    ++free_vehicles_[kind(old)];
    overheads_.add(old.day, old.group, -old.work, -1);
    gaps_.push_back(index);
  }
  for (StoredRoute& route : routes) enter(std::move(route));
}

void Decomposition::release(const Region& region) {
  for (const int customer : region.customers) customer_is_out_[customer] = false;
  for (const int route : region.routes) route_is_out_[route] = false;
}

}  // namespace rondo::search
