// How a vehicle gets to a supply point without being too early.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "model/problem.hpp"

namespace rondo::search {

inline constexpr int no_zone = -1;
inline constexpr int no_station = -1;

/// What the drive to a supply point takes beyond the direct leg.
struct Approach {
  double detour = 0;
  /// The minutes by which the vehicle is too early on the direct way or, if that is less, too late through a station.
  double violation = 0;
  int station = no_station;
};

class Stations {
 public:
  explicit Stations(const Problem& problem);

  /// For a vehicle that is free at `from` at `leave`, and that on the direct leg of this length would arrive at
  /// `arrival`.
  Approach approach(Place from, int zone, double leave, double arrival, double length, double pace = 1) const {
    const SupplyPoint& point = problem_.supply_points()[zone];
    const double early = (point.opens - point.max_wait).value() - arrival;
    return early > 1e-7 ? through_station(from, zone, point.opens.value() - leave, early, length, pace) : Approach{};
  }

 private:
  Approach through_station(Place from, int zone, double time_left, double early, double length, double pace) const;
  Leg way(Place from, int station, int zone) const;
  int nearest(Place from, int zone) const;

  const Problem& problem_;
  /// A cache of `nearest`: each entry has a key, and the station in its low bits. Any thread may overwrite any entry.
  mutable std::vector<std::atomic<std::uint64_t>> known_;
};

}  // namespace rondo::search
