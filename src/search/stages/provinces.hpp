// The start for a firm so large that even its first plan would take quadratic time.
//
// Customers and vehicles are halved together until each part is of a usual size. Each part is planned as a firm of its
// own.
#pragma once

#include "search/stages/districts.hpp"

namespace rondo::search {

bool suits_provinces(const Instance& instance, const Options& options);

/// Gives the routes of all parts, and their steps. The routes of two parts may break a rule between them.
Result plan_provinces(const Instance& instance, const Options& options, const Solver& solver);

}  // namespace rondo::search
