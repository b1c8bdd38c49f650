// The search on a large plain day: one plan, of which each thread anneals the routes in another direction.
#pragma once

#include "search/annealing/context.hpp"
#include "search/cost/options.hpp"

namespace rondo::search {

/// Improves the plan, and returns the number of steps taken. The budget is that of the phase. If the phase ends early,
/// the plan is left as it then stands, even if it was better before.
std::int64_t cool_plain_day(const Context& context, SolutionSnapshot& plan, const Budget& budget, Phase phase,
                            std::uint64_t seed);

}  // namespace rondo::search
