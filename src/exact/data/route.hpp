// A route as a column of the master problem, and the way between such routes and a plan's.
#pragma once

#include <compare>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "exact/data/instance.hpp"

namespace rondo::exact {

struct Step {
  int customer = 0;
  std::int16_t span = 1;
  std::uint8_t window = 0;
  auto operator<=>(const Step&) const = default;
};

/// In the relaxation it may visit a customer more than once.
struct Route {
  Day day = 0;
  int group = 0;
  std::vector<Step> steps;
  double cost = 0;

  bool is_elementary() const;
  /// Calls `use(from, to)` for each leg.
  template <class Use>
  void for_each_leg(int depot, Use use) const {
    int from = depot;
    for (const Step step : steps) use(std::exchange(from, step.customer), step.customer);
    use(from, depot);
  }
};

using RoutePtr = std::shared_ptr<const Route>;

/// With its cost, or nothing if it breaks a rule of its own.
RoutePtr make_route(const Instance& instance, Day day, int group, std::vector<Step> steps);

/// Of the routes and of those who are left out, which is infinite if one of them is required.
double plan_cost(const Instance& instance, std::span<const RoutePtr> routes);

std::vector<RoutePtr> from_plan(const Instance& instance, std::span<const PlannedRoute> routes);
std::vector<PlannedRoute> to_plan(const Instance& instance, std::vector<RoutePtr> routes);

}  // namespace rondo::exact
