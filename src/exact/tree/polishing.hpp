// The plans of the column heuristic. A dive gives a plan, which is then polished: a few neighbouring routes at a time
// are solved anew by branch and price, while the others are kept.
#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"
#include "exact/tree/heuristics.hpp"
#include "exact/tree/relaxation.hpp"

namespace rondo::exact {

/// The guests are the customers of the freed routes, and those whom the plan leaves out.
Opening opening_of(const Instance& instance, std::span<const RoutePtr> kept, std::span<const RoutePtr> freed);

/// Looks for routes that cost less than those of the options' start.
Proof solve_part(const Instance& part, const Options& options, Random& random);

/// Offers each better plan, and returns the routes that it has used. The start is polished too, if there is one.
std::vector<RoutePtr> dive_and_polish(const Context& context, const Node& root);

/// With a tight fleet, a dive often has no room for its last visits. This plans them anew with some routes near them.
/// It gives the whole plan, or none.
std::vector<RoutePtr> rescue(const Context& context, Dive stuck, Random& random);

}  // namespace rondo::exact
