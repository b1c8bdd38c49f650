// Takes out the waiting that costs nothing, and that the search therefore has no reason to avoid.
#pragma once

#include "search/route/snapshot.hpp"

namespace rondo::search {

/// Moves single stops, within their route and to any of their windows, where the day gets shorter and no dearer. It
/// leaves a plan alone whose rules tie its routes' stops or times to each other.
void shorten_days(const Instance& instance, SolutionSnapshot& plan);

}  // namespace rondo::search
