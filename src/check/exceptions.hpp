// A plan's exceptions: how they follow from its routes, and their sentences.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/problem.hpp"
#include "reach/reach.hpp"
#include "routing/reference_plan.hpp"

namespace rondo::check {

/// The fewest and lightest exceptions that explain the routes from day `first` on, with their sentences. They are only
/// a proposal, which the checker verifies like any other. A customer whose visits none explain gets none.
std::vector<Exception> infer_exceptions(const Problem& rules, std::span<const Access> access,
                                        std::span<const PlannedRoute> routes, Day first = 0,
                                        const ReferencePlan* reference = nullptr);

/// Those that the plan lists or, if it has no list, those that its routes imply.
std::vector<Exception> exceptions_of(const Problem& problem, const Plan& plan);

}  // namespace rondo::check
