// Days as a calendar names them: "Apr-Sep", "Dec 24-Jan 02", "Sa[1]", "last Friday", "week 01-53/2".
#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <string>
#include <vector>

#include "io/words/scanner.hpp"
#include "model/horizon.hpp"
#include "text/dates.hpp"

namespace rondo::io {

/// A day must pass each part.
struct DateRule {
  /// Both ends are written as the number YYYYMMDD, or as MMDD if the span comes back each year.
  struct Span {
    int from = 0;
    int to = 99'991'231;
    bool operator==(const Span&) const = default;
  };
  /// These are the first to the fifth of a weekday in its month, and then the same from the month's end.
  using Turns = std::bitset<10>;
  static constexpr Turns every_turn{0x3FF};

  /// A day must lie in one span of each list.
  std::vector<std::vector<Span>> spans;
  /// These are the weeks of the year, from 1.
  std::bitset<54> weeks = ~0ULL;
  /// These are the weeks, from 1, of a cycle that starts with the plan's first week. Without a cycle its length is 0.
  int cycle_length = 0;
  std::bitset<54> cycle = {};
  std::array<Turns, 7> turns{every_turn, every_turn, every_turn, every_turn, every_turn, every_turn, every_turn};

  static DateRule on(Weekdays weekdays);
  static DateRule between(std::optional<Date> from, std::optional<Date> to);

  /// The day may lie outside the horizon, which has a date if the rule needs one.
  bool contains(Day day, const Horizon& horizon) const;
  /// These are the ones on which it may have a day.
  Weekdays weekdays() const;
  bool needs_dates() const;
  bool is_weekly() const { return !needs_dates() && cycle_length == 0; }
  bool has_turns() const;
  /// Whether it has less than a week at a time, as a holiday does.
  bool is_brief() const;
  /// It reads back as this rule.
  std::string text() const;

  /// Throws an InputError without a place if the two have cycles of different lengths.
  DateRule operator&(DateRule other) const;
  bool operator==(const DateRule&) const = default;
};

/// Gives its number from 1.
std::optional<int> scan_month(Scanner& scanner);
std::optional<DateRule> scan_date_rule(Scanner& scanner);
/// Gives nothing unless all of the text is a rule.
std::optional<DateRule> parse_date_rule(std::string_view text);

/// The first week is the one with the year's first Thursday.
int week_of_year(Date date);

}  // namespace rondo::io
