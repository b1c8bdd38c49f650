// Easier problems that cost no more, for a bound where the problem's own pricing may never finish.
#pragma once

#include <vector>

#include "model/problem.hpp"

namespace rondo::exact {

struct Loosened {
  Problem problem;
  /// The features that it lacks.
  std::vector<std::string> dropped;
};

/// The easiest first: with only the load or the duration, whichever needs more routes; and with windows but no limit
/// on the duration. Those that would be no easier are left out.
std::vector<Loosened> loosen(const Problem& problem);

}  // namespace rondo::exact
