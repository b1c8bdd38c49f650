// How often a customer wants a visit, in a planner's words. Each reader throws an InputError without a place.
#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/cells/days.hpp"

namespace rondo::io {

/// Numbers from 1. Bit 0 stands for the last one.
using Ordinals = std::bitset<32>;

struct Frequency {
  static constexpr int week = 7;
  /// Four weeks, so that visits keep their weekday.
  static constexpr int month = 28;

  /// What the `ordinals` count.
  enum class Anchor : std::uint8_t {
    none,
    /// The weeks of a cycle of `days`, which starts with the plan's first week.
    week_of_cycle,
    /// 1 is the odd weeks of the year, and 2 the even ones.
    week_of_year,
    /// As in "the first and third Monday".
    weekday_of_month,
    day_of_month,
  };

  /// So many visits in every so many days. One a day means on each day that is possible.
  double times = 1;
  int days = week;
  /// The upper end of a range, as in "2-3 times a week" or "every 4-6 weeks"; else 0.
  int most_times = 0;
  int most_days = 0;
  /// If not empty: on all weekdays of one of these, in each week that has visits. `times` is then 1.
  std::vector<Weekdays> weekdays = {};
  Anchor anchor = Anchor::none;
  Ordinals ordinals = {};

  /// The days from one visit to the next, if that is a whole number to within what a spreadsheet rounds away.
  std::optional<int> whole_gap() const;
  /// Visits a week, if that is a whole number from 2, or a range.
  std::optional<int> whole_weekly() const;
  bool operator==(const Frequency&) const = default;
};

/// "weekly", "every 4-6 weeks", "2x per week", "Mon/Thu", "every other Tuesday", "1st and 3rd Monday". A bare number
/// needs the column's `unit`, such as "per week". Nothing means once in the horizon.
std::optional<Frequency> read_frequency(std::string_view text, std::string_view unit, int language = 0);

/// English words that read back as this frequency.
std::string frequency_text(const Frequency& frequency);

/// "Mon/Thu" or "Mon/Thu or Tue/Fri"; empty for any other text.
std::vector<Weekdays> parse_weekday_choices(std::string_view text);

/// Some weeks of a cycle, or the odd or even weeks of the year. None at all means every week.
struct WeekChoice {
  Frequency::Anchor anchor = Frequency::Anchor::week_of_cycle;
  Ordinals ordinals = {};

  int highest() const;
  bool operator==(const WeekChoice&) const = default;
};

/// "A", "week 2", "1, 3", "odd", "all".
WeekChoice read_weeks(std::string_view text, int language = 0);

/// The frequency, in these weeks only.
Frequency in_weeks(Frequency frequency, const WeekChoice& weeks);

}  // namespace rondo::io
