// Times of day and opening hours as people, map sites and OpenStreetMap write them. Each reader throws an InputError
// without a place.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/cells/spans.hpp"
#include "io/words/date_rule.hpp"
#include "table/table.hpp"

namespace rondo::io {

/// "8:00", "8.30", "8h30", "0830", "5 pm", or a number of hours up to 24. With a `unit` of time, a bare number counts
/// that from midnight.
Minutes read_clock(const table::Cell& cell, std::string_view unit = "");
/// "07:30-16:30", "9-5", "22:00-06:00".
Window read_span(std::string_view text, int language = 0);

struct Hours {
  /// On the weekdays without their own. None means closed.
  std::vector<Window> usual;
  std::array<std::optional<std::vector<Window>>, 7> weekdays;
  /// What the text leaves open and how that was settled, to follow the quoted cell in a warning.
  std::string doubt;
  /// These beat the weekdays' hours, and a later one beats an earlier one.
  std::vector<std::pair<DateRule, std::vector<Window>>> seasons = {};

  const std::vector<Window>& on(int weekday) const { return weekdays[weekday] ? *weekdays[weekday] : usual; }
  bool operator==(const Hours& other) const;
};

/// "8:00-12:00 13:30-17:00", "Mon-Fri 9-17; Sat 9-12", "3-7pm, Mon-Fri", "before 11:00", "closed", "24/7".
Hours read_hours(std::string_view text, int language = 0);

inline constexpr std::string_view holiday_doubt =
    "names holidays, whose dates Rondo does not know; give them with --holidays, or in a column Closed";

struct OpeningRules {
  Hours hours;
  /// Whether the text says more than a list of weekdays and their hours can.
  bool are_needed = false;
};

/// "Apr-Sep Mo-Fr 08:00-18:00; We 12:00-13:00 off; Sa[1] 09:00-14:00". It gives nothing for text of another shape.
std::optional<OpeningRules> read_opening_rules(std::string_view text);

}  // namespace rondo::io
