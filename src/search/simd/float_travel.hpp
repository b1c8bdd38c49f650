// Travel in single precision, laid out for the vector filter.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "model/travel.hpp"
#include "search/cost/stop.hpp"

namespace rondo::search {

/// With coordinates there is no table at all: eight square roots are cheaper than eight scattered loads,
/// and memory stays linear in the number of places.
struct FloatTravel {
  /// A matrix from both sides, so that the legs to a place are as contiguous as the legs from it.
  struct Table {
    std::vector<float> outward;
    std::vector<float> inward;
  };

  FloatTravel() = default;
  FloatTravel(const Travel& travel, const Hop& missing_road);

  std::array<float, 3> position(Place place) const {
    return place == nowhere || positions.empty() ? std::array<float, 3>{} : positions[place];
  }

  Metric metric = Metric::euclidean;
  std::size_t places = 0;

  /// Centred, and scaled such that a straight line between two is in the unit of distance.
  std::vector<std::array<float, 3>> positions;
  /// An arc of the globe is about chord × (1 + curvature × chord²).
  float curvature = 0;
  float minutes_per_distance = 1;
  /// A rounded value is floor(value × scale + bias) ÷ scale. A scale of 0 means no rounding.
  float rounding_scale = 0;
  float rounding_bias = 0;

  Table distances;
  /// Empty if the same as the distances.
  Table durations;
};

}  // namespace rondo::search
