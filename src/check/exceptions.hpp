// A plan's exceptions: the rules that they are measured against, how they follow from its routes, and their sentences.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/problem.hpp"
#include "reach/reach.hpp"
#include "routing/reference_plan.hpp"

namespace rondo::check {

/// The problem as it binds a plan that has a past or frozen days. It gives nothing for a plan that has neither.
std::optional<Problem> rules_for(const Problem& problem, const Plan& plan);

/// The fewest and lightest exceptions that explain the routes from day `first` on, with their sentences. They are only
/// a proposal, which the checker verifies like any other. A customer whose visits none explain gets none.
std::vector<Exception> infer_exceptions(const Problem& rules, std::span<const Access> access,
                                        std::span<const PlannedRoute> routes, Day first = 0,
                                        const ReferencePlan* reference = nullptr);

/// Those that the plan lists or, if it has no list, those that its routes imply.
std::vector<Exception> exceptions_of(const Problem& problem, const Plan& plan);

}  // namespace rondo::check
