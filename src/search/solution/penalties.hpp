// The weights of broken rules, which adapt so that the search stays near the edge of what is allowed.
#pragma once

#include "search/solution/solution.hpp"

namespace rondo::search {

/// One weight for all routes would be set by the most stubborn one, and make the rule hard everywhere. So the common
/// weight only holds the number of offending routes at a target, and a route that keeps offending pays a growing
/// multiple.
class Penalties {
 public:
  Penalties(const Instance& instance, const Solution& solution);

  const Weights& weights() const { return weights_; }
  /// From 0, where most states keep each rule, to 1, where a share of the routes break it.
  void set_infeasible_share(double infeasible_share) { infeasible_share_ = infeasible_share; }
  /// Goes on adapting from these.
  void reset(const Weights& weights);
  /// Makes any violation dearer than any absence, until the next reset.
  void harden();

  /// Makes the rules that are now broken dearer by this factor.
  void raise(const Solution& solution, double factor);

  /// Keeps these as they are for all routes, until the next reset.
  void fix(const Weights& weights);

  /// The same with a multiple of the weights at which a search starts.
  void fix_at(double multiple);

  /// To be called after each step.
  void observe(Solution& solution) {
    if (fixed_) return;
    for (int rule = 0; rule < (solution.coupled() ? count : Rules::count); ++rule)
      violations_[rule] += solution.violations(rule);
    if (++observed_ == interval) adapt(solution);
  }

 private:
  static constexpr int count = std::tuple_size_v<Weights>;
  static constexpr int interval = 100;

  void adapt(Solution& solution);

  const Instance& instance_;
  Weights weights_{};
  Weights first_{};
  Weights least_{};
  double infeasible_share_ = 0;
  bool hard_ = false;
  bool fixed_ = false;
  int observed_ = 0;
  std::array<int, count> violations_{};
};

}  // namespace rondo::search
