// One vehicle's day, with the summaries that price an insertion in constant time.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "search/cost/break_choice.hpp"
#include "search/data/instance.hpp"
#include "search/simd/insertion_filter.hpp"

namespace rondo::search {

using RouteId = int;
inline constexpr RouteId no_route = -1;

/// A visit with everything about it that pricing reads.
struct Stop {
  Stop() = default;
  Stop(const Instance& instance, Visit visit, Day day);

  Visit visit;
  Place place = nowhere;
  std::array<float, 3> position{};
  double setup = 0;
  const double* demand = nullptr;
  DurationSegment service;
  /// From the stop before.
  Hop hop;
};

/// The legs to and from a new stop.
struct Insertion {
  Hop in;
  Hop out;
};

using Loads = std::array<double, limits::load_units>;

/// A run of customers on one load.
struct Trip {
  /// The positions of its first customer and of the stop after its last, which are also its first and last gap.
  int first = 0;
  int end = 0;
  int zone = no_zone;
  double overload = 0;
  /// To the supply point that follows.
  Approach approach;
  Loads load{};
};

/// Where a trip lies in its route, and how many transfers come before it.
struct Stretch {
  int first = 0;
  int end = 0;
  int number = 0;
};

/// A way to reload between two places, and a rough price of the whole way.
struct ReloadPoint {
  Visit visit;
  double price = infinity;
};

/// Edits are cheap and leave the summaries stale; `refresh` must follow before anything is priced. It also puts in the
/// supply stops and the last reload that the customers need, and takes out the transfers that have no use.
class Route {
 public:
  Route() = default;
  Route(const Instance& instance, Day day, int group);

  Day day() const { return day_; }
  int group() const { return group_; }
  const Shift& shift() const { return *shift_; }
  int size() const { return static_cast<int>(stops_.size()) - 2; }
  bool empty() const { return size() == 0; }
  std::span<const Stop> stops() const { return {stops_.data() + 1, stops_.size() - 2}; }
  int position_of(int customer) const;

  /// An empty route is not driven, and scores nothing.
  const Score& score() const { return score_; }
  /// A factor on the prices of this route's violations.
  double strictness() const { return strictness_; }
  void set_strictness(double strictness) { strictness_ = strictness; }
  double price(const Score& score, const Weights& weights) const {
    return score.cost + strictness_ * score.violation_price(weights);
  }
  double price(const Weights& weights) const { return price(score_, weights); }
  const Totals& totals() const { return totals_; }
  /// Whether it had stops at its last refresh, and the minutes that it then took.
  bool driven() const { return driven_; }
  double work() const { return work_; }
  /// The duration that the filter sees, which knows nothing of breaks.
  double filtered_duration() const { return filtered_duration_; }
  const RouteTiming& timing() const { return timing_; }
  const CostRates& rates() const { return rates_; }
  std::span<const Block> blocks() const { return blocks_; }

  double surcharge(const Stop& stop) const { return instance_->surcharge(stop.visit.customer, day_, group_); }
  /// The overload once this stop is added, wherever it goes.
  double overload_with(const Stop& stop) const {
    double overload = 0;
    for (int unit = 0; unit < instance_->load_units(); ++unit) {
      const double load = load_[unit] + stop.demand[unit] * stop.visit.span;
      overload += beyond(load, shift_->capacity[unit]) * instance_->load_scale(unit);
    }
    return overload;
  }
  /// Once this stop is put before the one at `position`.
  Insertion insertion(const Stop& stop, int position) const {
    const Stop& next = stops_[position + 1];
    return {instance_->hop(stops_[position].place, stop.place, stop.setup),
            instance_->hop(stop.place, next.place, next.setup)};
  }
  /// Only where clock times matter.
  RouteTiming timing_with(const Stop& stop, int position, const Insertion& legs) const;
  Totals totals_with(const Stop& stop, int position) const;
  /// With two stops, one of them a transfer. It knows nothing of loads, breaks, stations and forbidden waiting.
  Totals totals_with(const Stop& first, const Stop& second, int position) const;
  Score score_with(const Stop& stop, int position) const { return search::score(totals_with(stop, position), *shift_); }
  bool is_open(int position) const { return stops_[position + 1].visit.hold != Hold::sealed; }

  /// The length of the leg that would join this route's first `kept` stops to another's from `from` on, and the timing
  /// of the whole. That is only a guide, since it ends at the other's depot.
  Totals splice(int kept, const Route& other, int from) const;
  /// Of the stop at `position`; -1 and `size()` are the depots.
  Place place_at(int position) const { return stops_[position + 1].place; }
  /// The leg into the stop at `position`, or for `size()`, into the depot.
  const Hop& hop_into(int position) const { return stops_[position + 1].hop; }

  /// Only where the instance has trips.
  std::span<const Trip> trips() const { return trips_; }
  bool is_transfer(int position) const { return stops_[position + 1].visit.is_transfer(); }
  /// Of the customer's trip. The route may be stale.
  Stretch stretch_of(int customer) const;
  std::optional<Visit> reload_at(int position) const;
  /// The sum of its trips' approaches, which the totals include.
  const Approach& lingering() const { return lingering_; }
  /// The lateness from the trip's first stop to the one after its last, where clock times matter.
  double warp_within(const Trip& trip) const {
    return heads_[std::min(trip.end + 1, size())].warp - heads_[trip.first].warp;
  }
  /// The earliest time at which the vehicle enters this gap, where clock times matter.
  std::optional<double> leave_at(int gap) const;
  ReloadPoint best_reload_point(Place from, Place to, std::optional<double> leave) const;
  void add_load(const Stop& stop, Loads& load) const;
  double overload_of(const Loads& load) const;
  /// `after` has an entry for each stop that is not a transfer.
  void set_reloads(std::span<const std::optional<Visit>> after);

  void insert(const Stop& stop, int position);
  void erase(int position, int count);
  /// Only where the instance is reversible.
  void reverse(int position, int count);
  bool stale() const { return stale_; }
  void refresh();

 private:
  void link(int index);
  RouteTiming break_timing_with(const Stop& stop, int position, const Insertion& legs, const DurationSegment& plain,
                                double busy) const;
  bool may_reload(Visit reload_point) const;
  void mend_transfers();
  void refresh_trips(Totals& totals);
  void refresh_approaches(Totals& totals);
  void refresh_timing();
  void refresh_spans();
  void refresh_blocks();

  const Instance* instance_ = nullptr;
  const Shift* shift_ = nullptr;
  Day day_ = 0;
  int group_ = 0;
  CostRates rates_;
  double strictness_ = 1;
  Score score_;
  Totals totals_;
  double work_ = 0;
  double filtered_duration_ = 0;
  /// Driving and service.
  double busy_ = 0;
  RouteTiming timing_;
  std::vector<Block> blocks_;
  /// With both depots.
  std::vector<Stop> stops_;
  /// The timing of the first and of the last i + 1 stops. Each is counted from its own end of the route,
  /// so an edit only cuts it short.
  std::vector<DurationSegment> heads_;
  std::vector<DurationSegment> tails_;
  int fresh_heads_ = 0;
  int fresh_tails_ = 0;
  bool stale_ = true;
  bool driven_ = false;
  Loads load_{};
  std::vector<Trip> trips_;
  Approach lingering_;
};

}  // namespace rondo::search
