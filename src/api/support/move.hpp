// Moves visits by hand, as a planner does on the page.
#pragma once

#include <span>
#include <string>

#include "model/plan.hpp"
#include "model/problem.hpp"

namespace rondo::api {

struct VisitMove {
  std::string id;
  Day day = 0;
  Day to_day = 0;
  std::string to_vehicle;
};

/// Each visit takes the place in its new route that breaks the fewest rules, and then costs least. The plan is timed
/// and costed, but it may break rules. Throws InputError for a visit that the plan lacks, a frozen day, or a second
/// visit to one customer on a day.
Plan move_visits(const Problem& problem, Plan plan, std::span<const VisitMove> moves);

}  // namespace rondo::api
