#include "search/simd/float_travel.hpp"

#include <cmath>

namespace rondo::search {
namespace {

template <class StandIn>
FloatTravel::Table both_sides(const std::vector<double>& cells, std::size_t places, StandIn stand_in) {
  FloatTravel::Table table{std::vector<float>(cells.size()), std::vector<float>(cells.size())};
  // Tiles keep the transposed writes in cache.
  constexpr std::size_t tile = 32;
  for (std::size_t first = 0; first < places && !cells.empty(); first += tile) {
    for (std::size_t to = 0; to < places; ++to) {
      for (std::size_t from = first; from < std::min(first + tile, places); ++from) {
        const double cell = cells[from * places + to];
        table.outward[from * places + to] =
            static_cast<float>(cell < infinity ? cell : stand_in(static_cast<Place>(from), static_cast<Place>(to)));
        table.inward[to * places + from] = table.outward[from * places + to];
      }
    }
  }
  return table;
}

}  // namespace

FloatTravel::FloatTravel(const Travel& travel, const Hop& detour)
    : metric(travel.settings().metric), places(travel.places()) {
  const TravelSettings& settings = travel.settings();
  if (metric == Metric::matrix) {
    distances = both_sides(settings.distances, places, [&](Place from, Place to) {
      lacks_roads = true;
      return -stand_in_for(travel, from, to, detour).distance;
    });
    durations = both_sides(settings.durations, places,
                           [&](Place from, Place to) { return stand_in_for(travel, from, to, detour).time; });
    return;
  }
  double scale = 1;
  if (metric == Metric::haversine) {
    scale = Travel::earth_radius * settings.detour;
    curvature = static_cast<float>(1 / (24 * scale * scale));
    minutes_per_distance = static_cast<float>(60 / settings.speed);
  }
  if (settings.rounding != Rounding::none) {
    rounding_scale = static_cast<float>(std::pow(10.0, settings.decimals));
    rounding_bias = settings.rounding == Rounding::nearest ? 0.5F : 0;
  }
  for (Place place = 0; place < travel.places(); ++place) {
    std::array<float, 3>& position = positions.emplace_back();
    for (int axis = 0; axis < 3; ++axis) {
      position[axis] = static_cast<float>(scale * (travel.position(place)[axis] - travel.position(0)[axis]));
    }
  }
}

}  // namespace rondo::search
