// The heuristic of Crainic, Gajpal and Gendreau for supply points, with the search in the place of their tabu search.
#pragma once

#include "search/search.hpp"

namespace rondo::search {

/// Routes each zone alone, links the trips by a flow, and improves each zone again with its trips' ends fixed. Throws
/// InputError for a problem that does not fall apart like that.
Result decompose(const Problem& problem, std::span<const Access> access, const Options& options);

}  // namespace rondo::search
