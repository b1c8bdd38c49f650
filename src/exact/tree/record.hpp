// The best plan so far, which all threads share.
#pragma once

#include <atomic>
#include <mutex>
#include <vector>

#include "exact/master/master.hpp"
#include "exact/options.hpp"
#include "routing/proof.hpp"

namespace rondo::exact {

class Record {
 public:
  Record(const Instance& instance, const Options& options);

  /// Infinite while there is no plan.
  double cost() const { return cost_; }
  /// A node whose bound reaches this has no better plan.
  double cutoff() const;
  /// Whether these routes make a plan that serves all required customers. If so, it may be the new best.
  bool offer(std::vector<RoutePtr> routes);
  /// The same for a solution of a master without artificials, which may have fractions.
  bool offer(std::span<const Use> uses);

  /// As good a bound as follows from this one: the best cost once it reaches the cutoff, or else the next possible
  /// cost.
  double rounded(double bound) const;
  Proof proof(double bound, bool finished, const char* method) const;

 private:
  bool is_plan(std::span<const RoutePtr> routes) const;

  const Instance& instance_;
  std::atomic<double> cost_;
  std::mutex mutex_;
  std::optional<std::vector<RoutePtr>> routes_;
};

}  // namespace rondo::exact
