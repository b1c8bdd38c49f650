#include "search/solution/penalties.hpp"

#include <cmath>

namespace rondo::search {
namespace {

/// The number of routes meant to break each rule, on average: without an infeasible share, and what full an infeasible
/// share adds.
constexpr double strict_target = 0.3;
constexpr double lenient_target = 0.4;
constexpr double lenient_share = 0.27;
/// The same for violations between routes, where an infeasible share only does harm.
constexpr double coupled_target = 0.2;
/// The most that a weight changes in one interval. Faster changes throw the plan about.
constexpr double weight_rate = 0.06;
/// Factors on a route's strictness in each interval.
constexpr double tighten = 1.25;
constexpr double relax = 0.8;
constexpr double most_strictness = 30;

}  // namespace

Penalties::Penalties(const Instance& instance, const Solution& solution) : instance_(instance) {
  std::ranges::copy(Rules::first_weights(instance.scales()), weights_.begin());
  std::ranges::copy(Rules::least_weights(instance.scales()), least_.begin());
  solution.constraints().add_first_weights(instance.scales(), weights_);
  solution.constraints().add_least_weights(instance.scales(), least_);
  first_ = weights_;
}

void Penalties::reset(const Weights& weights) {
  weights_ = weights;
  hard_ = fixed_ = false;
}

void Penalties::fix(const Weights& weights) {
  weights_ = weights;
  fixed_ = true;
}

void Penalties::fix_at(double multiple) {
  fix(first_);
  for (double& weight : weights_) weight *= multiple;
}

void Penalties::harden() {
  weights_ = instance_.hard_weights();
  hard_ = true;
}

void Penalties::raise(const Solution& solution, double factor) {
  for (int rule = 0; rule < count; ++rule) {
    if (solution.violations(rule) > 0)
      weights_[rule] = std::max(weights_[rule], std::min(factor * weights_[rule], instance_.hard_weights()[rule]));
  }
}

void Penalties::adapt(Solution& solution) {
  for (RouteId id = 0; id < std::ssize(solution.routes()); ++id) {
    const Route& route = solution.route(id);
    solution.set_strictness(
        id, std::clamp(route.strictness() * (route.score().feasible() ? relax : tighten), 1.0, most_strictness));
  }
  const double target = strict_target + infeasible_share_ * (lenient_target + lenient_share * solution.driven_count());

  for (int rule = 0; rule < count && !hard_; ++rule) {
    const double own_target = rule < Rules::count ? target : coupled_target;
    const double surplus = std::min(1.0, violations_[rule] / (interval * own_target) - 1);
    weights_[rule] = std::clamp(weights_[rule] * std::exp(weight_rate * surplus), least_[rule],
                                std::max(least_[rule], instance_.hard_weights()[rule]));
  }
  violations_ = {};
  observed_ = 0;
}

}  // namespace rondo::search
