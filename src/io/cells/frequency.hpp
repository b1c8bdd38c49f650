// How often a customer wants a visit, in a planner's words.
#pragma once

#include <optional>
#include <string_view>

#include "io/cells/days.hpp"

namespace rondo::io {

struct Frequency {
  static constexpr int week = 7;
  /// Four weeks, so that visits keep their weekday.
  static constexpr int month = 28;

  /// So many visits in every so many days. One a day means on each day that is possible.
  double times = 1;
  int days = week;
  /// If not empty: on all weekdays of one of these, every week.
  std::vector<Weekdays> weekdays = {};
};

/// "weekly", "every 2 weeks", "2x per week", "Mon/Thu". A bare number needs the column's `unit`, such as "per week".
/// Nothing means once in the horizon. Throws an InputError without a place.
std::optional<Frequency> read_frequency(std::string_view text, std::string_view unit);

/// "Mon/Thu" or "Mon/Thu or Tue/Fri"; empty for any other text.
std::vector<Weekdays> parse_weekday_choices(std::string_view text);

}  // namespace rondo::io
