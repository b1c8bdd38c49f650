// The best plan and the best bound of a run.
#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>

#include "compact/options.hpp"
#include "compact/sketch.hpp"

namespace rondo::compact {

/// Several threads may use it.
class Standing {
 public:
  explicit Standing(const ProofOptions& options)
      : options_(options), cost_(options.start_cost.value_or(Cost::unlimited()).value()) {}

  /// Only a plan below this is better. It is infinite while there is none.
  double cutoff() const {
    const double cost = cost_;
    return cost < infinity ? cost - optimality_tolerance(cost) : infinity;
  }
  bool is_settled() const { return bound_ >= cutoff(); }

  /// Returns whether it is the new best.
  bool offer(std::optional<Realised> plan) {
    const std::scoped_lock lock(mutex_);
    if (!plan || plan->cost >= cutoff()) return false;
    cost_ = plan->cost;
    routes_ = std::move(plan->routes);
    report();
    return true;
  }

  /// No plan below the cutoff costs less than this.
  void raise(double bound) {
    const std::scoped_lock lock(mutex_);
    bound_ = std::max<double>(bound_, bound);
    report();
  }

  Proof proof(std::string method) && {
    return {bound(), is_settled(), std::move(method), {}, std::move(routes_), Cost(cost_)};
  }

 private:
  Cost bound() const { return Cost(is_settled() ? cost_ : bound_); }
  void report() const {
    if (options_.progress) options_.progress(Cost(cost_), bound());
  }

  const ProofOptions& options_;
  std::mutex mutex_;
  std::atomic<double> cost_;
  std::atomic<double> bound_ = 0;
  std::optional<std::vector<PlannedRoute>> routes_;
};

}  // namespace rondo::compact
