// The heuristic of Crainic, Gajpal and Gendreau for supply points, with the search in the place of their tabu search.
#pragma once

#include "search/search.hpp"

namespace rondo::decompose {

/// Routes each zone alone, links the trips by a flow, and improves each zone again with its trips' ends fixed. Throws
/// InputError for a problem that does not fall apart like that.
search::Result run(const Problem& problem, std::span<const Access> access, const search::Options& options);

}  // namespace rondo::decompose
