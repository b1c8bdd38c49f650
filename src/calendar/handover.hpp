// What is left of the fleet once some days are settled: which vehicles are paid for, how long they have worked, and
// where they are.
#pragma once

#include <span>

#include "model/problem.hpp"

namespace rondo::calendar {

/// Lets the vehicles work only from `first` up to `end`, and hands over to each what the settled routes have left it
/// with. A vehicle that is away gets a depot of its own to start from.
void limit_fleet(const Problem& problem, std::span<const PlannedRoute> settled, Day first, Day end, ProblemData& data);

/// How many times its demand the settled visit on `day` has carried. Where later visits are not among the `days` yet,
/// it counts the longest gap that the rule allows.
int settled_span(const Customer& customer, std::span<const Day> days, Day day, const Horizon& horizon);

}  // namespace rondo::calendar
