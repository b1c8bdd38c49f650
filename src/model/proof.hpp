// What a method that proves things hands back.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/plan.hpp"

namespace rondo {

/// Costs count only the customers that are not impossible even alone.
struct Proof {
  /// No plan that serves all required customers costs less. It is unlimited if there is no such plan.
  Cost lower_bound;
  /// Whether more time would not raise it.
  bool finished = false;
  /// Where it comes from, and the features of the problem that it ignores.
  std::string method;
  std::vector<std::string> relaxed;
  /// A plan that serves all required customers, if the method found one that beats the one it was given.
  std::optional<std::vector<PlannedRoute>> routes;
  Cost cost;
};

}  // namespace rondo
