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

}  // namespace rondo
