// Which formulation suits a problem, and whether it needs a layer for each vehicle.
#pragma once

#include "compact/milp/formulation.hpp"

namespace rondo::compact {

/// The one that is asked for, or else the one that suits the problem.
Formulation formulation_for(const Problem& problem, const Choices& choices);

inline bool is_by_vehicle(const Problem& problem, Formulation formulation) {
  return is_cut_based(formulation) || Setting::needs_names(problem);
}

}  // namespace rondo::compact
