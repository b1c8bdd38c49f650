#include "search/penalties.hpp"

#include <cmath>

#include "search/tuning.hpp"

namespace rondo::search {

Penalties::Penalties(const Instance& instance) : instance_(instance), prices_(Rules::first_prices(instance.scales())) {}

void Penalties::reset(const Prices& prices) {
  prices_ = prices;
  hard_ = false;
}

void Penalties::harden() {
  prices_ = instance_.hard_prices();
  hard_ = true;
}

void Penalties::adapt(Solution& solution) {
  int driven = 0;
  for (RouteId id = 0; id < std::ssize(solution.routes()); ++id) {
    const Route& route = solution.route(id);
    driven += route.empty() ? 0 : 1;
    solution.set_strictness(id, std::clamp(route.strictness() * (route.score().feasible() ? P(DOWN, 0.8) : P(UP, 1.25)), 1.0, 100.0));
  }
  const double target = P(FLOOR0, 0.3) + leniency_ * (0.4 + P(SLACK, 0.15) * driven);
  const Prices first = Rules::first_prices(instance_.scales());
  for (int rule = 0; rule < Rules::count && !hard_; ++rule) {
    const double surplus = std::min(1.0, breaches_[rule] / (interval * target) - 1);
    prices_[rule] = std::clamp(prices_[rule] * std::exp(P(PRATE, 0.1) * surplus), P(PMIN, 0.01) * first[rule],
                               std::max(first[rule], instance_.hard_prices()[rule]));
  }
  breaches_ = {};
  observed_ = 0;
}

}  // namespace rondo::search
