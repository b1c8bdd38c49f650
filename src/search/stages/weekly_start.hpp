// Searches a long horizon from the routes of its typical week.
#pragma once

#include "search/cost/options.hpp"
#include "search/data/instance.hpp"

namespace rondo::search {

/// The week settles the territories for good, and its own cost says little about the horizon's. So if there is time,
/// several weeks are each carried on over the horizon for a while, and the best of those plans gets the rest.
Result search_from_weeks(const Instance& instance, const Problem& week, const Options& options);

}  // namespace rondo::search
