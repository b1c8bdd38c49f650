// Plans from the master's columns: by diving, and by an integer program.
#pragma once

#include "base/random.hpp"
#include "exact/tree/relaxation.hpp"

namespace rondo::exact {

struct Dive {
  /// Some solution on the way used each of these.
  std::vector<RoutePtr> used;
  /// These two say where it ended: with which routes forced in, and with what left open for the others.
  std::vector<RoutePtr> pinned;
  Domain domain;
};

/// Forces the customers' days into the solution, and then one route after another, and generates columns in between. It
/// takes those with the largest values, each times a random factor of up to 1 + `noise`.
Dive dive(const Context& context, const Layout& layout, Pricer& pricer, Node node, double noise, Random& random);

/// Offers the best plan of these routes that Cbc finds below `cutoff`, and returns its cost, or infinity.
double pick_routes(const Context& context, std::vector<RoutePtr> routes, double cutoff, const Deadline& deadline);

}  // namespace rondo::exact
