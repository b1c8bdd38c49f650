// The first node: solved with symmetric days merged, and then spread out over all days.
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

}  // namespace rondo::exact
