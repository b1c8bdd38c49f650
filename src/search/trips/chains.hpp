// Deals the trips from supply points to the vehicles, by a minimum-cost flow.
#pragma once

#include <optional>
#include <vector>

#include "search/draft.hpp"

namespace rondo::search {

/// Whether a route's price is the sum of its trips' and of the moves between them, whichever vehicle drives it.
bool is_chainable(const Instance& instance);

/// A tour for each trip, with its supply stop first.
std::vector<Tour> cut_into_trips(const std::vector<Tour>& tours);

/// The cheapest way to drive these trips with so many vehicles a day, where each minute too late or too early at a
/// supply point has this price. Nothing if a zone has more trips than that. The tours have no prices yet.
///
/// After Crainic, Gajpal and Gendreau, "Multi-Zone Multi-Trip Vehicle Routing Problem with Time Windows".
std::optional<std::vector<Tour>> chain(const Instance& instance, const std::vector<Tour>& trips, double minute_price,
                                       int vehicles);

}  // namespace rondo::search
