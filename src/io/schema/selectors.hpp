// Day selectors: a day number, a weekday, an ISO date or a rule of the calendar.
#pragma once

#include <vector>

#include "io/json/node.hpp"
#include "model/problem.hpp"

namespace rondo::io {

/// A number or a date, as a day that may lie outside the horizon.
Day read_day(const Node& node, const Horizon& horizon);
/// The same as text, and inside the horizon. `place` heads a complaint.
Day parse_day(const std::string& text, const Horizon& horizon, const std::string& place);

/// A date or a number of 0 or less, as a day before the horizon.
Day read_past_day(const Node& node, const Horizon& horizon);

/// "a,b=2027-01-11", as --missed takes it. The day may lie before the horizon.
std::vector<MissedVisit> parse_missed(const std::string& text, const Problem& problem);

/// The days of a list of selectors. A date outside the horizon selects nothing, unless it `must_exist`.
DaySet read_days(const Node& list, const Horizon& horizon, bool must_exist = false);

/// The weekdays that such a list names, and those of which it selects at least half of the horizon's days.
Weekdays read_weekdays(const Node& list, const Horizon& horizon);
/// Only those that it names.
Weekdays named_weekdays(const Node& list);

/// Days to which the same entries of a `by_day` object apply.
struct DayOverride {
  DaySet days;
  /// A later one beats an earlier one.
  std::vector<Node> entries;
  /// The same entries apply to these in an ordinary week.
  Weekdays weekdays = {};
};

/// Entries that select no day come as overrides without days, so that they are still checked.
std::vector<DayOverride> read_day_overrides(const Node& owner, const Horizon& horizon);

}  // namespace rondo::io
