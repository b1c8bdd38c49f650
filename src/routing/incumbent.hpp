// The best plan and the best bound of one run of a method that proves.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "routing/proof.hpp"

namespace rondo {

/// What is known beforehand about the costs of a model's plans.
struct CostRange {
  /// Every plan costs less than this, so a bound that reaches it proves that there is none.
  double ceiling = infinity;
  /// Every plan's cost is a multiple of this, unless it is 0.
  double step = 0;
};

/// All threads of a run share one. It reports each change to the options' `progress`.
class Incumbent {
 public:
  explicit Incumbent(const ProofOptions& options, CostRange range = {});

  /// The cost is infinite while there is no plan.
  double cost() const { return cost_; }
  /// Only a plan below the cutoff counts as better.
  double cutoff() const;
  bool is_settled() const { return bound_ >= cutoff(); }
  /// Returns the best cost once it is proved, and otherwise the least cost that is still possible.
  double bound() const;

  /// Returns whether this plan is the new best. A plan of a relaxed model has a cost, but no routes.
  bool offer(double cost, std::optional<std::vector<PlannedRoute>> routes);
  /// Notes that no plan below the cutoff costs less than this, and returns whether that is news.
  bool raise(double bound);

  Proof proof(std::string method) &&;

 private:
  void report() const;

  std::function<void(Cost, Cost)> progress_;
  CostRange range_;
  std::mutex mutex_;
  std::atomic<double> cost_;
  std::atomic<double> bound_ = 0;
  std::optional<std::vector<PlannedRoute>> routes_;
};

}  // namespace rondo
