// Prices the places for a visit on a route of several trips: in a trip, beside a new reload, or as a new trip.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "search/operators/placement.hpp"
#include "search/solution/solution.hpp"

namespace rondo::search {

/// The route's vehicle may make the visit. Each call lowers `best` if it finds a cheaper place. The usual cases take
/// constant time, or that of one trip; the others are tried on a copy of the route.
class TripScan {
 public:
  TripScan(const Instance& instance, const Solution& solution, const Weights& weights, Random& random);

  /// In the route's trips that have the customer's goods.
  void add_to_trips(RouteId id, const Stop& stop, Placement& best);
  /// As a trip of its own: from a supply point that the route lacks, or on a route without stops.
  void open(RouteId id, const Stop& stop, Placement& best);

  std::int64_t work() const { return work_; }

 private:
  void scan(RouteId id, const Trip& trip, const Stop& stop, Placement& best);
  std::span<float> estimate(const Route& route, const Trip& trip, const Stop& stop);
  void try_plain(RouteId id, const Trip& trip, const Stop& stop, int gap, double overload, Placement& best);
  void try_reloads(RouteId id, const Trip& trip, const Stop& stop, int gap, Placement& best);
  void try_reload(const Placement& placement, const Stop& stop, double overload, Placement& best);
  void try_supply(RouteId id, const Stop& stop, int gap, const Approach& old, Placement& best);
  void try_on_copy(const Placement& placement, const Stop& stop, Placement& best);
  Approach approach(const Route& route, Place from, double leave, int gap) const;
  void offer(Placement placement, const Stop& stop, const Totals& totals, Placement& best,
             const Route* edited = nullptr) const;

  const Instance& instance_;
  const Solution& solution_;
  const Weights& weights_;
  Random& random_;
  /// Whether the shortcuts in pricing a transfer would be wrong.
  bool needs_copies_;
  Route copy_;
  Stop fitted_;
  std::vector<Candidate> candidates_;
  std::vector<float> estimates_;
  std::int64_t work_ = 0;
};

}  // namespace rondo::search
