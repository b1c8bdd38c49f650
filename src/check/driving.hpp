// The part of the checker that follows each vehicle along its routes.
#pragma once

#include <vector>

#include "check/checker.hpp"
#include "check/due_visits.hpp"

namespace rondo::check {

/// What a plan does for each customer. Only `all_days` has the frozen days.
struct Calls {
  explicit Calls(std::size_t customers)
      : visits(customers), days(customers), exceptions(customers), all_days(customers) {}

  std::vector<std::vector<Appointment>> visits;
  std::vector<Pattern> days;
  std::vector<std::vector<const Exception*>> exceptions;
  std::vector<Pattern> all_days;
};

/// Adds the routes' costs and faults to the verdict. `rules` is the problem as it binds the days that are not frozen.
void check_routes(const Problem& stated, const Problem& rules, const Plan& plan, const Calls& calls, Verdict& verdict);

}  // namespace rondo::check
