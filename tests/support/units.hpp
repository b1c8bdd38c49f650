// The same problem in other units.
#pragma once

#include <array>

#include "model/problem.hpp"

namespace rondo::testing {

/// Each figure of a problem is multiplied by the factor for its kind. So every plan's cost is multiplied by `price`.
struct UnitFactors {
  double load = 1;
  double time = 1;
  double distance = 1;
  double price = 1;
};

/// The small loads, times and distances stay above the format's tolerance, below which a rule counts as kept.
inline constexpr std::array<UnitFactors, 10> unit_changes{{{.load = 1e-4},
                                                           {.load = 1e7 / 3},
                                                           {.load = 1e9},
                                                           {.time = 1e-2},
                                                           {.time = 1e9},
                                                           {.distance = 1e-3},
                                                           {.distance = 1e9},
                                                           {.price = 1e-11},
                                                           {.price = 1e9},
                                                           {1e9, 1e6, 1e-3, 1e-7}}};

/// The problem has no breaks and no reloads.
Problem in_units(const Problem& problem, UnitFactors factors);

}  // namespace rondo::testing
