// What a method that proves things is given, and what it hands back.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/clock.hpp"
#include "model/plan.hpp"

namespace rondo {

/// A plan is optimal if no other is cheaper by more than this. It is a share of the cost, and so has no unit of its
/// own.
inline double optimality_tolerance(double cost) { return 1e-7 * cost; }

/// Returns what a sum of this size may be off by from rounding alone. The checker allows more than twice as much.
inline double rounding_error(double size) { return 4e-14 * size; }
/// Returns the limit with room for that error, so that amounts that meet it exactly fit in any unit.
inline double widened(double limit) { return limit + rounding_error(limit); }

struct ProofOptions {
  Deadline deadline = {};
  int threads = 1;
  std::uint64_t seed = 0;
  /// Valid routes to start from, and their cost if they serve all required customers.
  std::span<const PlannedRoute> start = {};
  std::optional<Cost> start_cost = std::nullopt;
  /// Given the best cost, which may be unlimited, and the bound. Called from any thread, by one at a time.
  std::function<void(Cost, Cost)> progress = nullptr;
};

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
