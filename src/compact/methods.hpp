// The methods that work on one model of the whole problem.
#pragma once

#include <functional>
#include <span>

#include "compact/cp/search.hpp"
#include "compact/milp/solve.hpp"
#include "compact/zones/solve.hpp"

namespace rondo::compact {

enum class Target : std::uint8_t { milp, cp, benders, file };

/// Throws InputError if the problem has a rule that the target cannot express, or if its model would be too large.
/// Every method of this layer expects a problem that has passed.
void check_fit(const Problem& problem, std::span<const Access> access, const Choices& choices, Target target);

/// Proves the best plan of a problem whose visits are all required, and all on one day.
using DaySolver = std::function<Proof(const Problem&, std::span<const Access>)>;
Proof solve_benders(const Problem& problem, std::span<const Access> access, const Options& options,
                    const DaySolver& solve_day);

}  // namespace rondo::compact
