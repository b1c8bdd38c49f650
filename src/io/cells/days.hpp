// Weekdays, dates and lists of days as people write them. Each reader throws an InputError without a place.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "io/cells/locale.hpp"
#include "io/words/scanner.hpp"
#include "model/horizon.hpp"

namespace rondo::io {

/// A day selector of the problem file: a day's number, or a weekday's key, an ISO date or a rule of the calendar.
using Selector = std::variant<int, std::string>;
using Selectors = std::vector<Selector>;

/// "Mon", "Mon-Fri", "Mon/Thu", "MWF", "daily except Sun"; nothing if something else comes next. Unless `past_commas`,
/// the list ends at a comma.
std::optional<Weekdays> scan_weekdays(Scanner& scanner, bool past_commas = true);
/// "Mon/Thu".
std::string weekdays_text(Weekdays weekdays);
Selectors to_selectors(Weekdays weekdays);

/// "2027-01-04", "4 Jan 2027", "January 4, 2027", "4.1.2027", and "04/01/2027" if the locale decides it.
std::optional<Date> scan_date(Scanner& scanner, const Locale& locale);
/// Gives what follows a date from its time of day on, unless that is midnight.
std::optional<std::string> time_after_date(std::string_view text);
/// The weekday may come first.
Date read_date(std::string_view text, const Locale& locale);

/// Weekdays, day numbers and dates, and ranges of each. Seasons are rules such as "Nov-Mar" and "first Monday".
Selectors read_selectors(std::string_view text, const Locale& locale, bool takes_seasons = false);
/// Such lists as alternatives: "Mon/Thu or Tue/Fri", "1, 3 | 2, 4".
std::vector<Selectors> read_alternatives(std::string_view text, const Locale& locale);

}  // namespace rondo::io
