// What is left to plan once some days are settled.
//
// The past enters as each customer's last visit. This one mechanism serves the next period, a freeze, and a step of a
// rolling horizon.
#pragma once

#include <cstdint>
#include <vector>

#include "model/problem.hpp"

namespace rondo::calendar {

/// What the master rounds have for a customer in the horizon.
struct UsualDays {
  Pattern days;
  /// Its due day before those.
  Day before = -1;
  /// The days from one visit to the next, on average.
  double gap = 1;
  /// The vehicle of its first visit in the cycle.
  int driver = 0;
};

/// A customer's part in a plan's settled days, and in the time before the plan.
struct Past {
  /// The days on which its settled visits were due, whether they were made, moved or skipped.
  Pattern due_days;
  /// The days of the visits that were made.
  Pattern days;
  /// Visits that were due on these settled days were not made, and can still be.
  Pattern pending;
  std::vector<Minutes> starts;
  /// The vehicle of its last settled visit that no stand-in made.
  std::optional<int> driver;
  std::optional<PastVisit> before;
  /// With these, its rule is to keep them.
  std::optional<UsualDays> usual;
};

enum class Continuation : std::uint8_t {
  /// The settled days and the rest must keep the problem's rules together, as in a rolling horizon.
  exact,
  /// The settled days are facts, as after a freeze. A rule that no longer fits them starts anew from the last visit,
  /// and every exception is allowed.
  lenient
};

/// By customer, for the days before `first`.
std::vector<Past> pasts_of(const Problem& problem, const Plan& plan, Day first, Continuation continuation);

/// The customer with its rule for the days from `first` on.
Customer remainder(const Problem& problem, Customer customer, const Past& past, Day first, Continuation continuation);

/// The problem with each customer's rule for the days from `first` on. Days and customers keep their numbers, and the
/// fleet is unchanged.
ProblemData remainder(const Problem& problem, std::span<const Past> pasts, Day first, Continuation continuation);

/// The days whose weekday has the customer open and a vehicle at work in some week.
DaySet ordinary_weekdays(const Problem& problem, const Customer& customer);

}  // namespace rondo::calendar
