#include "search/penalties.hpp"

#include <cmath>

namespace rondo::search {
namespace {

/// The number of routes meant to break each rule, on average: without leniency, and what full leniency adds.
constexpr double strict_target = 0.3;
constexpr double lenient_target = 0.4;
constexpr double lenient_share = 0.27;
/// The same for breaches between routes, where leniency only does harm.
constexpr double tied_target = 0.2;
/// The most that a price changes in one interval. Faster prices throw the plan about.
constexpr double price_rate = 0.06;
/// Factors on a route's strictness in each interval.
constexpr double tighten = 1.25;
constexpr double relax = 0.8;
constexpr double most_strictness = 30;

}  // namespace

Penalties::Penalties(const Instance& instance)
    : instance_(instance), prices_(PricedRules::first_prices(instance.scales())) {}

void Penalties::reset(const Prices& prices) {
  prices_ = prices;
  hard_ = fixed_ = false;
}

void Penalties::fix(const Prices& prices) {
  prices_ = prices;
  fixed_ = true;
}

void Penalties::harden() {
  prices_ = instance_.hard_prices();
  hard_ = true;
}

void Penalties::raise(const Solution& solution, double factor) {
  for (int rule = 0; rule < PricedRules::count; ++rule) {
    if (solution.breaches(rule) > 0)
      prices_[rule] = std::max(prices_[rule], std::min(factor * prices_[rule], instance_.hard_prices()[rule]));
  }
}

void Penalties::adapt(Solution& solution) {
  for (RouteId id = 0; id < std::ssize(solution.routes()); ++id) {
    const Route& route = solution.route(id);
    solution.set_strictness(
        id, std::clamp(route.strictness() * (route.score().feasible() ? relax : tighten), 1.0, most_strictness));
  }
  const double target = strict_target + leniency_ * (lenient_target + lenient_share * solution.driven_count());
  const Prices least = PricedRules::least_prices(instance_.scales());
  for (int rule = 0; rule < PricedRules::count && !hard_; ++rule) {
    const double own_target = rule < Rules::count ? target : tied_target;
    const double surplus = std::min(1.0, breaches_[rule] / (interval * own_target) - 1);
    prices_[rule] = std::clamp(prices_[rule] * std::exp(price_rate * surplus), least[rule],
                               std::max(least[rule], instance_.hard_prices()[rule]));
  }
  breaches_ = {};
  observed_ = 0;
}

}  // namespace rondo::search
