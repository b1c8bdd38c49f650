// Spreads the visits of one frequency over a horizon.
#pragma once

#include "io/cells/frequency.hpp"
#include "io/json/json_text.hpp"
#include "model/visits.hpp"

namespace rondo::io {

/// What a customer's rule depends on besides its frequency.
struct Circumstances {
  /// The days on which it could be visited if there were no holidays.
  DaySet possible;
  /// The first and the last day of its service, which may lie outside the horizon.
  Day first = 0;
  Day last = limits::days;
  /// The user has given the first day.
  bool has_first = false;
  /// The user allows only these weekdays, unless there are none.
  Weekdays weekdays;
  std::optional<Day> last_visit;
  std::optional<Day> next_due;
  /// The user has set the gaps, so the frequency gives only the count.
  bool has_gaps = false;
  /// The user has said that the plan repeats, whatever the frequencies.
  bool must_repeat = false;
  /// Some vehicle has days off, whichever those are.
  bool has_days_off = false;
};

struct Spread {
  /// Keys for the customer's `visits`; null if no visit falls in the horizon.
  Json rule;
  /// A visit before the horizon that makes the next one due when it should be.
  std::optional<Day> last_visit = std::nullopt;
  /// Whether the rule holds for this horizon only.
  bool is_bound = false;
  /// How listed patterns go on, if the horizon has a date.
  std::optional<Cycle> cycle = std::nullopt;
};

Spread spread(const Frequency& frequency, const Circumstances& circumstances, const Horizon& horizon);

/// Gives the choices of so many weekdays with the most even gaps. If too few are possible, each choice has all of
/// those, and the search accounts for the rest.
std::vector<Weekdays> most_even(std::size_t times, Weekdays possible);

/// Whether the frequency's ordinals name this day. Without dates, a month is four weeks and the first week is odd.
bool is_anchored(const Frequency& frequency, Day day, const Horizon& horizon);

/// Whether the result depends on the possible days, which take long to find.
bool needs_possible_days(const Frequency& frequency);

/// A day's date, or its number in a horizon without dates.
Json day_json(Day day, const Horizon& horizon);

}  // namespace rondo::io
