// A large plan, from which subproblems are cut and into which they are sewn back.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "search/solution/solution.hpp"

namespace rondo::search {

/// Customers near each other, and the routes that visit them.
struct Region {
  std::vector<int> customers;
  std::vector<int> routes;
  int visits = 0;
};

/// Regions that are out at the same time share no route and no customer, so threads can change them independently.
class Decomposition {
 public:
  Decomposition(const Instance& instance, const std::vector<StoredRoute>& routes);

  const StoredRoute& route(int index) const { return routes_[index]; }
  /// Without the gaps that removed routes leave.
  std::vector<StoredRoute> routes() const;
  bool served(int customer) const { return !routes_of_[customer].empty(); }

  /// Adds the customer to the region, unless it or one of its routes is out already. Returns whether it did.
  bool claim(int customer, Region& region);
  /// Grows a region around a seed, nearest customers first, to about so many visits.
  Region grow(int seed, int visits);
  /// For the `rank`-th of `count` regions that are out, which divide the free vehicles among them.
  Scope scope(const Region& region, int rank, int count) const;
  /// Puts other routes in the place of the region's.
  void replace(const Region& region, std::vector<StoredRoute> routes);
  void release(const Region& region);

 private:
  void enter(StoredRoute route);
  std::size_t kind(const StoredRoute& route) const { return route.day * instance_.groups().size() + route.group; }

  const Instance& instance_;
  std::vector<StoredRoute> routes_;
  std::vector<int> gaps_;
  std::vector<std::vector<int>> routes_of_;
  /// By day, then by group.
  std::vector<int> free_vehicles_;
  Overheads overheads_;
  std::vector<bool> customer_is_out_;
  std::vector<bool> route_is_out_;
};

}  // namespace rondo::search
