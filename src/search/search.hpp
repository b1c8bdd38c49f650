// The search: a problem and a budget in, routes out.
#pragma once

#include "reach/reach.hpp"
#include "search/cost/options.hpp"

namespace rondo::search {

Result run(const Problem& problem, std::span<const Access> access, const Options& options);

/// What is left of routes as in `Options::start` once they keep every rule, with new times.
std::vector<PlannedRoute> mend(const Problem& problem, std::span<const Access> access,
                               std::span<const PlannedRoute> routes);

}  // namespace rondo::search
