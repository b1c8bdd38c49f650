// Travel in single precision, laid out for the vector filter.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "model/travel.hpp"
#include "search/cost/stop.hpp"

namespace rondo::search {

/// Gives the leg that stands in for a missing road: the way back, if there is one, plus this detour.
inline Hop stand_in_for(const Travel& travel, Place start, Place end, const Hop& detour) {
  const Leg back = travel.leg(end, start).exists() ? travel.leg(end, start) : Leg{};
  return {back.distance.value() + detour.distance, back.time.value() + detour.time, 1};
}

/// With coordinates there is no table at all: eight square roots are cheaper than eight scattered loads,
/// and memory stays linear in the number of places.
struct FloatTravel {
  /// A matrix from both sides, so that the legs to a place are as contiguous as the legs from it.
  struct Table {
    std::vector<float> outward;
    std::vector<float> inward;
  };

  FloatTravel() = default;
  FloatTravel(const Travel& travel, const Hop& detour);

  std::array<float, 3> position(Place place) const {
    return place == nowhere || positions.empty() ? std::array<float, 3>{} : positions[place];
  }

  Metric metric = Metric::euclidean;
  std::size_t places = 0;
  bool lacks_roads = false;

  /// Centred, and scaled such that a straight line between two is in the unit of distance.
  std::vector<std::array<float, 3>> positions;
  /// An arc of the globe is about chord × (1 + curvature × chord²).
  float curvature = 0;
  float minutes_per_distance = 1;
  /// A rounded value is floor(value × scale + bias) ÷ scale. A scale of 0 means no rounding.
  float rounding_scale = 0;
  float rounding_bias = 0;

  /// A missing road has the length and the time of its stand-in, and its length has a minus.
  Table distances;
  /// Empty if the same as the distances.
  Table durations;
};

}  // namespace rondo::search
