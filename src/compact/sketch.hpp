// A model's solution, and the plan that it stands for.
//
// Solvers keep rows only within a tolerance, and constraint programming rounds. So a solution gives the order of the
// stops and the choices between times, and everything else is worked out anew.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compact/setting.hpp"

namespace rondo::compact {

struct SketchedStop {
  int customer = 0;
  /// Near enough to tell the window, and the order among the customer's visits by time of day.
  double start = 0;
};

struct SketchedRoute {
  int layer = 0;
  std::vector<SketchedStop> stops;
};

using Sketch = std::vector<SketchedRoute>;

struct Realised {
  std::vector<PlannedRoute> routes;
  /// With the penalties of those left out.
  double cost = 0;
};

/// With the cheapest times. Nothing if the loads, distances or times do not fit.
std::optional<Realised> realise(const Setting& setting, const Sketch& sketch);

Sketch sketch_of(const Setting& setting, std::span<const PlannedRoute> routes);

}  // namespace rondo::compact
