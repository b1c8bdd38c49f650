// The search for steady rounds and for territories.
//
// Neither is a rule of the search. A first plan shows where each driver works and when each customer is visited. Those
// become the customers' preferred vehicles and times, in a copy of the problem whose prices only steer.
#pragma once

#include <functional>
#include <optional>

#include "planner/tidy/untidiness.hpp"
#include "search/cost/options.hpp"

namespace rondo {

/// The best plan found while the wishes for tidiness were ignored.
struct Untidied {
  Cost cost;
  Untidiness untidiness;
};

using Search = std::function<search::Result(const Problem&, const search::Options&)>;

/// `cost_of` gives what a result costs in the problem itself.
search::Result search_tidily(const Problem& problem, search::Options options, const Search& search,
                             const std::function<Cost(const search::Result&)>& cost_of,
                             std::optional<Untidied>& untidied);

}  // namespace rondo
