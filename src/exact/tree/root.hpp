// The first node, and later ones that have symmetries: each is solved with its symmetric days merged, and then spread
// out over all days.
#pragma once

#include "exact/tree/relaxation.hpp"

namespace rondo::exact {

struct Root {
  Node node;
  Verdict verdict = Verdict::solved;
};

/// The node's snapshot is for the layout without aggregation. `report` is given each better bound. With no `patience`,
/// nothing is tightened.
Root solve_root(const Context& context, Pricer& pricer, double patience, const std::function<void(double)>& report);

/// Tightens a later node with the days merged that its own symmetries turn into each other, and leaves it a master for
/// all days. Returns nothing if it has no such days.
std::optional<Verdict> tighten_merged(const Context& context, Pricer& pricer, Node& node, double patience);

}  // namespace rondo::exact
