// The parts of the format that a problem uses, so that a method can name what it refuses or relaxes.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "model/problem.hpp"

namespace rondo {

enum class Feature : std::uint8_t {
  several_days,
  mixed_fleet,
  /// `skills` or `vehicles`.
  choice_of_vehicle,
  windows,
  several_windows,
  shift,
  max_duration,
  max_distance,
  per_minute,
  per_horizon,
  driver_break,
  reloads,
  supply_points,
  max_wait,
  same_driver,
  no_crossings,
  no_waiting,
  time_spread,
  time_band,
  fewest_vehicles,
  balance
};

bool uses(const Problem& problem, Feature feature);

/// The names, as in the problem file, of those of these features that the problem uses.
std::vector<std::string> names_in_use(const Problem& problem, std::initializer_list<Feature> features);

/// Throws InputError if the problem uses any of these. `method` is as on the command line.
void refuse_features(const Problem& problem, std::string_view method, std::initializer_list<Feature> features,
                     std::string_view remedy = "use --method search");

/// Whether a detour through another place can be shorter or quicker than a leg.
inline bool has_shortcuts(const Problem& problem) {
  const TravelSettings& travel = problem.travel().settings();
  return travel.metric == Metric::matrix || travel.rounding != Rounding::none;
}

}  // namespace rondo
