// Solves a formulation with Cbc, or hands it to another solver and takes the answer back.
#pragma once

#include <map>
#include <span>
#include <string>

#include "compact/data/options.hpp"
#include "lp/model.hpp"
#include "reach/reach.hpp"

namespace rondo::compact {

Proof solve_milp(const Problem& problem, std::span<const Access> access, const Options& options);
/// The optimum of the formulation without its integer conditions, and with subtour cuts while they raise it.
double linear_bound(const Problem& problem, std::span<const Access> access, const Choices& choices,
                    const Deadline& deadline = {});

/// For another solver. Its costs count the impossible customers' penalties too.
lp::Model standalone_model(const Problem& problem, std::span<const Access> access, const Choices& choices);
/// The plan for a solution of that model, as a proof without a bound. A variable that has no value is 0. Throws
/// InputError if it is no solution.
Proof read_solution(const Problem& problem, std::span<const Access> access, const Choices& choices,
                    const std::map<std::string, double>& values);

}  // namespace rondo::compact
