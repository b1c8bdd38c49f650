// Says why customers are not in a plan.
#pragma once

#include <span>
#include <vector>

#include "model/plan.hpp"
#include "reach/reach.hpp"

namespace rondo::check {

/// One entry for each customer that no route visits. `tried_everyone` is false if time ran out before some were first
/// considered. The routes keep every rule, and state their returns.
std::vector<Unserved> explain_absences(const Problem& problem, std::span<const Access> access,
                                       std::span<const PlannedRoute> routes, bool tried_everyone);

/// Whether a reason says that no plan at all could serve the customer.
bool is_impossible(const Unserved& absent);

}  // namespace rondo::check
