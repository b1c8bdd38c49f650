// The problem whose plans are master rounds.
#pragma once

#include "rounds/master/old_plan.hpp"

namespace rondo {

/// It has one cycle of the old plan's master, and the customers whose rules repeat with that. Each may keep its days if
/// its rule still allows them, or take others that follow its last visit in good time.
Problem cycle_problem(const Problem& problem, const OldPlan& old);

}  // namespace rondo
