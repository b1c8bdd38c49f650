// What differs between an old plan and a new one, customer by customer.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "model/plan.hpp"
#include "model/problem.hpp"

namespace rondo {

/// For each customer's id, the vehicle on each of its days.
using Roster = std::map<std::string, std::map<Day, std::string>>;

Roster roster_of(std::span<const PlannedRoute> routes);

/// The kinds are `added`, `removed` (from the problem), `left_out`, `days` and `driver`. A customer can have the last
/// two.
std::vector<Change> list_changes(const Problem& problem, const Roster& before, const Roster& after);

/// Of the visits that keep their day and their vehicle, it lists those that follow another of them than before, as
/// `order`, and the rest that start over a quarter of an hour earlier or later, as `time`. A customer has each once.
std::vector<Change> list_reorderings(const Problem& problem, std::span<const PlannedRoute> before,
                                     std::span<const PlannedRoute> after);

}  // namespace rondo
