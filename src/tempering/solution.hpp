// A plan that may break windows, capacity and duration at a price. It never has a crossing or a second driver where
// those are forbidden.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "tempering/instance.hpp"

namespace rondo::tempering {

struct Price {
  double cost = 0;
  /// This is the weighted excess over the limits.
  double penalty = 0;

  double total() const { return cost + penalty; }
};

/// A place for a visit, and what it adds to the route's price.
struct Opening {
  int vehicle = 0;
  int position = 0;
  Price added;
};

class Solution {
 public:
  /// Nobody is served yet.
  explicit Solution(const Instance& instance);

  const Instance& instance() const { return *instance_; }
  std::span<const int> stops(Day day, int vehicle) const { return route(day, vehicle).stops; }
  /// The middle of a route's customers, or the depot if it has none.
  Point centre(Day day, int vehicle) const { return route(day, vehicle).centre; }
  bool breaks_a_limit(Day day, int vehicle) const { return route(day, vehicle).price.penalty > 0; }
  bool is_served(int customer) const { return patterns_[customer] != nullptr; }
  /// These two need a customer that is served.
  const Pattern& days_of(int customer) const { return *patterns_[customer]; }
  int vehicle_of(int customer, Day day) const { return drivers_[customer * instance_->days() + day]; }

  int missing() const { return missing_; }
  Price price() const;
  /// Fewer missing customers beat any price.
  std::pair<int, double> rank() const { return {missing_, price().total()}; }

  /// Lists the positions in one route at which the roads exist. Crossings are not looked at.
  void list_openings(int customer, const Pattern& pattern, int visit, int vehicle,
                     std::vector<Opening>& openings) const;
  bool would_cross(int customer, Day day, const Opening& opening) const;
  /// The pattern is one of the client's own, and there is an opening for each of its days.
  void insert(int customer, const Pattern& pattern, std::span<const Opening> openings);
  /// Does nothing and returns false if closing a gap would need a crossing or a missing road.
  bool remove(int customer);

  /// Each route leaves as early as it can without waiting longer for it.
  std::vector<PlannedRoute> planned_routes() const;

 private:
  struct Route {
    std::vector<int> stops;
    Price price;
    Point centre;
  };

  const Route& route(Day day, int vehicle) const { return routes_[day * instance_->vehicles() + vehicle]; }
  Route& route(Day day, int vehicle) { return routes_[day * instance_->vehicles() + vehicle]; }
  /// Before the first stop and after the last, this is the depot.
  int site_at(std::span<const int> stops, std::ptrdiff_t position) const {
    return position < 0 || position >= std::ssize(stops) ? instance_->depot() : stops[position];
  }
  double demand(int customer, const Pattern& pattern, Day day, std::size_t unit) const;
  /// With a guest, its load is counted too.
  double overload(Day day, std::span<const int> stops, int guest = 0, const Pattern* pattern = nullptr) const;
  std::pair<Distance, DurationSegment> drive(Day day, std::span<const int> stops) const;
  Price price_of(Distance distance, const DurationSegment& timing, double overload) const;
  bool is_crossed(Day day, int from, int to) const;
  void refresh(Day day, int vehicle);

  const Instance* instance_;
  std::vector<Route> routes_;
  std::vector<const Pattern*> patterns_;
  std::vector<int> drivers_;
  int missing_;
};

}  // namespace rondo::tempering
