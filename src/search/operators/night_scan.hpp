// Prices the places for a visit that come with a night away, and decides on the nights between routes.
#pragma once

#include "base/random.hpp"
#include "search/operators/placement.hpp"

namespace rondo::search {

/// A night changes the legs at the end of one route and at the start of the next, so each choice is priced in constant
/// time. Routes with transfers are tried on copies.
class NightScan {
 public:
  NightScan(const Instance& instance, Solution& solution, const Weights& weights)
      : instance_(instance), solution_(solution), weights_(weights) {}

  /// Lowers `best` if it is cheaper to make the visit the last before a night away, or the first after one. The group
  /// may tour, and may make the visit.
  void scan(const Stop& stop, Day day, int group, Placement& best);
  /// Gives the present price of a placement that was quoted earlier, or infinity if its nights are no longer allowed.
  double price_of(const Placement& placement);
  /// Takes and drops the nights beside the routes edited since the last commit, wherever that is cheaper.
  void improve();

  std::int64_t work() const { return work_; }

 private:
  /// The routes that a placement changes beside its own. They are null where it leaves them alone.
  struct Neighbours {
    const Route* before = nullptr;
    const Route* after = nullptr;
  };

  const Route& route_on(Day day, int group) const { return solution_.route(solution_.first_route(day, group)); }
  const Duty& night_shift(const Route& route) const {
    return instance_.groups()[route.group()].night_shifts.value().on(route.day());
  }
  bool is_allowed(const Placement& placement) const;
  Neighbours neighbours_of(const Placement& placement) const;
  double violation_price(const Route& route) const {
    return route.strictness() * route.score().violation_price(weights_);
  }
  double change(const Route& route, const Score& score) const {
    return route.price(score, weights_) - route.price(weights_);
  }
  void offer(Placement placement, const Stop& stop, Placement& best);
  double price_of(const Placement& placement, const Stop& stop);
  double price_on_copies(const Placement& placement, const Stop& stop, Neighbours neighbours);
  double coupled_price(const Placement& placement, Quote quote) const;
  double price_of_flip(Day day, int group) const;

  const Instance& instance_;
  Solution& solution_;
  const Weights& weights_;
  Stop fitted_;
  Route copy_;
  Route other_copy_;
  std::int64_t work_ = 0;
};

/// Takes the night before or after the route, or drops it, whatever that costs.
void flip_a_night(Solution& solution, RouteId id, Random& random);

}  // namespace rondo::search
