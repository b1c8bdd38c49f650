// Hands the master's solutions to the incumbent, if they are plans.
#pragma once

#include <span>
#include <vector>

#include "exact/master/master.hpp"
#include "routing/incumbent.hpp"

namespace rondo::exact {

/// Returns whether these routes make a plan that serves all required customers. If so, it may be the new best.
bool offer_routes(const Instance& instance, std::vector<RoutePtr> routes, Incumbent& incumbent);
/// Does the same for a solution of a master without artificials, which may have fractions.
bool offer_solution(const Instance& instance, std::span<const Use> uses, Incumbent& incumbent);

}  // namespace rondo::exact
