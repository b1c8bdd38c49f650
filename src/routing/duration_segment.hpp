// The timing of a run of stops in four numbers, so that two runs join in constant time.
#pragma once

#include <algorithm>

#include "base/units.hpp"

namespace rondo {

/// After Vidal, Crainic, Gendreau and Prins, "A hybrid genetic algorithm with adaptive diversity management for a
/// large class of vehicle routing problems with time-windows". A late vehicle "warps" back to the window's end.
struct DurationSegment {
  /// Driving, service and the waiting that no start time avoids.
  double duration = 0;
  double warp = 0;
  /// The start times that give the least duration and warp.
  double earliest = 0;
  double latest = infinity;

  /// From the start to the end, on the clock.
  double elapsed() const { return duration - warp; }
  /// When it ends if it starts as soon as it can after this arrival.
  double end_after(double arrival) const { return std::min(std::max(arrival, earliest), latest) + elapsed(); }
};

inline DurationSegment merge(const DurationSegment& first, double drive, const DurationSegment& second) {
  const double lead = first.elapsed() + drive;
  const double opens = second.earliest - lead;
  const double closes = second.latest - lead;
  const double earliest = std::min(opens, first.latest);
  const double latest = std::max(closes, first.earliest);
  const double wait = opens - earliest;
  const double warp = first.earliest - std::min(closes, first.earliest);
  return {.duration = first.duration + drive + second.duration + wait,
          .warp = first.warp + second.warp + warp,
          .earliest = std::max(earliest, first.earliest),
          .latest = std::min(latest, first.latest)};
}

}  // namespace rondo
