// A model's solution, and the plan that it stands for.
//
// Solvers keep rows only within a tolerance, and constraint programming rounds. So a solution gives the order of the
// stops and the choices between times, and everything else is worked out anew.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compact/data/instance.hpp"
#include "routing/incumbent.hpp"

namespace rondo::compact {

struct SequencedStop {
  int customer = 0;
  /// Near enough to tell the window, and the order among the customer's visits by time of day.
  double start = 0;
};

struct RouteSequence {
  int layer = 0;
  std::vector<SequencedStop> stops;
};

using RouteSequences = std::vector<RouteSequence>;

struct Realised {
  std::vector<PlannedRoute> routes;
  /// With the penalties of those left out.
  double cost = 0;
};

/// Returns the routes that carry more than their vehicles hold.
RouteSequences overloaded_routes(const Instance& instance, RouteSequences sequences);

/// With the cheapest times. Nothing if the loads, distances or times do not fit.
std::optional<Realised> realise(const Instance& instance, const RouteSequences& sequences);

/// Returns whether there is a plan, and it is the new best.
inline bool offer(Incumbent& incumbent, std::optional<Realised> plan) {
  return plan && incumbent.offer(plan->cost, std::move(plan->routes));
}

RouteSequences sequences_of(const Instance& instance, std::span<const PlannedRoute> routes);

}  // namespace rondo::compact
