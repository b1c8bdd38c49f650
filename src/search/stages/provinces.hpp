// The start for a firm so large that even its first plan would take quadratic time.
//
// Customers and vehicles are halved together until each part is of a usual size. Each part is planned as a firm of its
// own. A large period that starts from an outline is divided too, but by the outline's vehicles.
#pragma once

#include "search/stages/districts.hpp"

namespace rondo::search {

bool suits_provinces(const Instance& instance, const Options& options);
/// Gives the number of provinces into which a period with an outline is cut, so that each lane has one. It may be 1.
int outline_provinces(const Instance& instance, const Options& options);

/// Gives the routes of all parts, and their steps. The routes of two parts may break a rule between them.
Result plan_provinces(const Instance& instance, const Options& options, const Solver& solver);

}  // namespace rondo::search
