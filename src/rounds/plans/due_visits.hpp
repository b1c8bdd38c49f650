// A plan's visits by customer, each with the day on which it was due.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/problem.hpp"

namespace rondo {

struct DueVisit {
  Day due = 0;
  /// It is absent if the visit was skipped or missed.
  std::optional<Day> day;
  std::string vehicle;
  bool is_stand_in = false;
  bool is_declined = false;

  bool is_regular() const { return day == due && !is_stand_in; }
};

/// They ascend by their due days.
using DueVisits = std::vector<DueVisit>;

/// By customer. The plan's days may lie outside the horizon, and whoever the problem lacks is passed over.
std::vector<DueVisits> due_visits(const Problem& problem, const Plan& plan);

/// The vehicle of the last visit that no stand-in made. It is empty if there is none.
std::string usual_driver(const DueVisits& visits);

}  // namespace rondo
