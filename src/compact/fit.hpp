// Which formulation suits a problem, and whether it needs a layer for each vehicle.
#pragma once

#include "compact/milp/formulation.hpp"

namespace rondo::compact {

/// With a layer for each vehicle anyway, the cuts make a smaller model than loads on arcs do.
inline Formulation formulation_for(const Problem& problem, const Choices& choices) {
  return choices.formulation.value_or(Setting::needs_names(problem) ? Formulation::directed_cut : Formulation::load);
}

inline bool is_by_vehicle(const Problem& problem, Formulation formulation) {
  return is_cut_based(formulation) || Setting::needs_names(problem);
}

}  // namespace rondo::compact
