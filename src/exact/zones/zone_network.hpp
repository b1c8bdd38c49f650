// The moves that both bounds for supply points are made of, for one vehicle that has the best of all vehicles' terms.
#pragma once

#include <span>
#include <vector>

#include "reach/reach.hpp"
#include "routing/proof.hpp"

namespace rondo::exact {

class ZoneNetwork {
 public:
  /// Both are infinite where there is no road.
  struct Move {
    double cost = 0;
    double time = 0;
  };

  ZoneNetwork(const Problem& problem, std::span<const Access> access);

  int zones() const { return static_cast<int>(customers_.size()); }
  std::span<const int> customers(int zone) const { return customers_[zone]; }
  int vehicles() const { return vehicles_; }
  /// That the zone's required customers need, by their loads.
  int least_trips(int zone) const;
  bool fits(const Load& load) const;
  const Load& demand(int customer) const { return problem_.customers()[customer].terms.on(0).demand; }

  Place place(int zone) const { return problem_.place(StopKind::supply, zone); }
  double opens(int zone) const { return problem_.supply_points()[zone].opens.value(); }
  double loaded(int zone) const { return problem_.supply_points()[zone].loaded().value(); }
  /// Of a vehicle, and its way to this supply point.
  double start_cost(int zone) const;
  double home_cost(Place from) const;
  Move to_customer(Place from, int customer) const;
  /// The cost of getting there in time, or infinity.
  double to_supply(Place from, double leave, int zone) const;
  /// The end of service after this arrival, or infinity.
  double served(int customer, double arrival) const;

  /// With the features that every such bound ignores.
  Proof proof(double bound, bool finished, const char* method) const;

 private:
  Move move(Leg leg) const;
  Leg best_way(Place from, int zone) const;

  const Problem& problem_;
  std::vector<std::vector<int>> customers_;
  int vehicles_ = 0;
  Load capacity_;
  Rates rates_{.per_distance = infinity, .per_minute = infinity, .per_day = {}, .per_horizon = {}};
};

}  // namespace rondo::exact
