// The search by regions, on an executor.
//
// A region's turn is too short to be sent. So the plan is cut into one sector for each worker, which cools it by
// regions for a phase. Then the sectors are joined and cut in another way, and the cooling goes on where it had
// stopped.
#pragma once

#include "search/stages/division.hpp"

namespace rondo::search {

/// Whether the plan is searched by regions, and there are workers to share that.
bool suits_sectors(const Instance& instance, const Options& options);

/// Improves the best plan within the options' budget, and returns the number of steps taken.
std::int64_t cool_sectors(const Context& context, const Options& options, const Solver& solver, SolutionSnapshot& best);

}  // namespace rondo::search
