// The methods that work on one model of the whole problem.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>

#include "compact/options.hpp"
#include "lp/model.hpp"
#include "reach/reach.hpp"

namespace rondo::compact {

enum class Target : std::uint8_t { milp, cp, benders, file };

/// Throws InputError if the problem has a rule that the target cannot express, or if its model would be too large.
/// Everything else here expects a problem that has passed.
void check_fit(const Problem& problem, std::span<const Access> access, const Choices& choices, Target target);

Proof solve_milp(const Problem& problem, std::span<const Access> access, const Options& options);
/// The optimum of the formulation without its integer conditions, and with subtour cuts while they raise it.
double linear_bound(const Problem& problem, std::span<const Access> access, const Choices& choices,
                    const Deadline& deadline = {});

/// Whether Rondo was built with Gecode.
bool has_cp();
Proof solve_cp(const Problem& problem, std::span<const Access> access, const Options& options);

/// Proves the best plan of a problem whose visits are all required, and all on one day.
using DaySolver = std::function<Proof(const Problem&, std::span<const Access>)>;
Proof solve_benders(const Problem& problem, std::span<const Access> access, const Options& options,
                    const DaySolver& solve_day);

/// For another solver. Its costs count the impossible customers' penalties too.
lp::Model standalone_model(const Problem& problem, std::span<const Access> access, const Choices& choices);
/// The plan for a solution of that model, as a proof without a bound. A variable that has no value is 0. Throws
/// InputError if it is no solution.
Proof read_solution(const Problem& problem, std::span<const Access> access, const Choices& choices,
                    const std::map<std::string, double>& values);

}  // namespace rondo::compact
