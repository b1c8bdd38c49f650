// Says why a customer is not in a plan.
#pragma once

#include "model/plan.hpp"
#include "model/reach.hpp"

namespace rondo::check {

/// For a customer that no route visits. `tried` is false if time ran out before it was first considered.
Unserved explain(const Problem& problem, int customer, const Access& access, bool tried);

}  // namespace rondo::check
