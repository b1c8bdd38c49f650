// Chooses the stages of a search. A plan that mostly repeats starts from its typical period.
#pragma once

#include "search/cost/options.hpp"
#include "search/stages/period.hpp"

namespace rondo::search {

Result run_stages(const Instance& instance, const Options& options);

/// Plans the period with its share of the budget. A cheap period is no sure sign of a cheap horizon, so where there is
/// time, it gives several plans.
std::vector<Result> plan_period(const Instance& instance, const Period& period, Options options);

}  // namespace rondo::search
