// Chooses the stages of a search. A plan that mostly repeats starts from its typical period.
#pragma once

#include "search/cost/options.hpp"
#include "search/data/instance.hpp"

namespace rondo::search {

Result run_stages(const Instance& instance, const Options& options);

}  // namespace rondo::search
