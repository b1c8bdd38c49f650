// The features that each compact model can express. None of them relaxes a feature: it refuses all that it does not
// list.
#pragma once

#include "compact/data/options.hpp"
#include "model/features.hpp"

namespace rondo::compact {

/// A model file has the support of its formulation.
constexpr FeatureSet support_of(Formulation formulation) {
  using enum Feature;
  constexpr FeatureSet with_edges{several_days, mixed_fleet,  choice_of_vehicle, shift,
                                  max_duration, max_distance, per_minute,        per_horizon,
                                  same_driver,  no_crossings, no_waiting};
  // The time of day depends on the direction in which a route is driven.
  constexpr FeatureSet only_with_arcs{windows, several_windows, time_spread, time_band};
  return formulation == Formulation::undirected_cut ? with_edges : with_edges | only_with_arcs;
}

/// With supply points, `milp` has a model of its own.
constexpr FeatureSet zoned_milp_support() {
  using enum Feature;
  return {supply_points, max_wait, windows, several_windows, shift, mixed_fleet, choice_of_vehicle, per_horizon};
}

constexpr FeatureSet cp_support() {
  using enum Feature;
  return {several_days, mixed_fleet,  choice_of_vehicle, windows,     several_windows,
          shift,        max_duration, max_distance,      per_minute,  per_horizon,
          same_driver,  no_crossings, no_waiting,        time_spread, time_band};
}

/// No feature here may tie one day's routes to another's.
constexpr FeatureSet benders_support() {
  using enum Feature;
  return {several_days, mixed_fleet,  choice_of_vehicle, windows,      several_windows, shift,
          max_duration, max_distance, per_minute,        no_crossings, no_waiting};
}

}  // namespace rondo::compact
