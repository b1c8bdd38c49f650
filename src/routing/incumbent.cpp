#include "routing/incumbent.hpp"

#include <algorithm>
#include <cmath>

namespace rondo {

Incumbent::Incumbent(const ProofOptions& options, CostRange range)
    : progress_(options.progress), range_(range), cost_(options.start_cost.value_or(Cost::unlimited()).value()) {}

double Incumbent::cutoff() const {
  const double cost = cost_;
  if (cost == infinity) return range_.ceiling;
  // The start may have a cost between two steps, which no plan of a relaxed model has.
  const double next = range_.step > 0 ? range_.step * (std::ceil(cost / range_.step - 1e-6) - 0.99) : cost;
  return std::min(next, cost - optimality_tolerance(cost));
}

double Incumbent::bound() const {
  if (is_settled()) return cost_;
  return range_.step > 0 ? std::max(0.0, range_.step * std::ceil(bound_ / range_.step - 0.01)) : bound_.load();
}

bool Incumbent::offer(double cost, std::optional<std::vector<PlannedRoute>> routes) {
  const std::scoped_lock lock(mutex_);
  if (cost + 1e-3 * optimality_tolerance(cost) >= cost_) return false;
  cost_ = cost;
  routes_ = std::move(routes);
  report();
  return true;
}

bool Incumbent::raise(double bound) {
  const std::scoped_lock lock(mutex_);
  const bool is_news = bound > bound_;
  if (is_news) bound_ = bound;
  report();
  return is_news;
}

Proof Incumbent::proof(std::string method) && {
  return {Cost(bound()), is_settled(), std::move(method), {}, std::move(routes_), Cost(cost_)};
}

void Incumbent::report() const {
  if (progress_) progress_(Cost(cost_), Cost(std::min(bound(), range_.ceiling)));
}

}  // namespace rondo
