// A plan in its most compact form: the decisions, and nothing that follows from them.
#pragma once

#include <vector>

#include "model/plan.hpp"
#include "search/route.hpp"

namespace rondo::search {

struct Tour {
  Day day = 0;
  int group = 0;
  /// The cost, and for a tour that breaks a rule, the price of that.
  double price = 0;
  double strictness = 1;
  /// Not empty.
  std::vector<Visit> visits;
};

/// Serving more required customers beats any saving.
struct Objective {
  int missing = 0;
  double cost = 0;

  auto operator<=>(const Objective&) const = default;

  void add_absence(const Client& client, int times) {
    missing += client.required ? times : 0;
    cost += client.required ? 0 : times * client.absence_price;
  }
};

struct Draft {
  std::vector<Tour> tours;
  Objective objective;
};

Objective evaluate(const Instance& instance, const std::vector<Tour>& tours);

/// Names the vehicles and works out the times. Each route leaves as early as it can without waiting longer for it.
std::vector<PlannedRoute> schedule(const Instance& instance, const Draft& draft);

}  // namespace rondo::search
