// Hands a problem to the method that is asked for, or that gives it the best lower bound.
#pragma once

#include <span>

#include "planner/solve.hpp"
#include "reach/reach.hpp"
#include "routing/proof.hpp"

namespace rondo {

/// Throws InputError if the method cannot plan this problem, and names the rules in the way.
void check_method(const Problem& problem, std::span<const Access> access, const SolveOptions& options);

/// Whether the best bound gains from a plan.
bool helps_bound(const Problem& problem, std::span<const Access> access);

/// A bound for a problem with its calendar, which also holds for plans with exceptions.
Proof bound_with_exceptions(const Problem& problem, std::span<const Access> access, const SolveOptions& options,
                            const ProofOptions& settings);

/// Whether the costs that the method reports while it runs are those of plans.
bool keeps_all_rules(const Problem& problem, Method method);

/// The methods that only search get the best bound that there is.
Proof prove(const Problem& problem, std::span<const Access> access, const SolveOptions& options,
            const ProofOptions& settings);

}  // namespace rondo
