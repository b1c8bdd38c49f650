#include "io/cells/hours.hpp"

#include <algorithm>

#include "io/cells/days.hpp"

namespace rondo::io {
namespace {

constexpr double hour = 60;
/// An end up to this time, after a later start, is on the next morning.
constexpr double end_of_night = 8 * hour;

struct Clock {
  double minutes = 0;
  /// Whether it could be on a twelve-hour clock: no am or pm, and no leading zero.
  bool loose = false;
};

std::optional<Clock> scan_clock(Scanner& scanner) {
  if (scanner.take({"noon", "midday"})) return Clock{12 * hour};
  if (scanner.take({"midnight"})) return Clock{0};
  const std::string_view digits = scanner.digits();
  if (digits.empty()) return std::nullopt;
  int hours = to_whole(digits);
  double minutes = 0;
  if (scanner.take_joint(":.h")) {
    const std::string_view part = scanner.digits();
    if (part.size() != 2) return std::nullopt;
    minutes = to_whole(part) + (scanner.take_joint(":") ? scanner.decimal().value_or(0) / 60 : 0);
  } else if (digits.size() == 4 && hours <= 2400) {
    minutes = hours % 100;
    hours /= 100;
  } else if (hours > 24) {
    return std::nullopt;
  }
  scanner.take({"h", "hrs", "uhr"});
  const bool morning = scanner.take({"am", "a.m.", "a.m"});
  const bool afternoon = !morning && scanner.take({"pm", "p.m.", "p.m"});
  if (minutes >= 60 || ((morning || afternoon) && hours > 12)) return std::nullopt;
  if (morning || afternoon) return Clock{(hours % 12 + (afternoon ? 12 : 0)) * hour + minutes};
  return Clock{hours * hour + minutes, digits[0] != '0' && hours < 12};
}

/// `after` is the end of the day's span before, if any.
std::optional<Window> scan_span(Scanner& scanner, double after) {
  const bool has_start = !scanner.take({"before", "until", "till", "by"});
  const bool open_ended = scanner.take({"after", "from"});
  std::optional<Clock> from = has_start ? scan_clock(scanner) : Clock{};
  if (!from) return std::nullopt;
  // As in "8-12, 1-5".
  if (from->loose && from->minutes < after && from->minutes <= 6 * hour) from->minutes += 12 * hour;
  if (has_start && !scanner.take({"-", "to", "until", "till"})) {
    return open_ended ? std::optional(Window{Minutes(from->minutes)}) : std::nullopt;
  }
  std::optional<Clock> to = scan_clock(scanner);
  if (!to) return std::nullopt;
  if (from->loose && from->minutes >= hour && from->minutes <= 3 * hour && !to->loose &&
      to->minutes > from->minutes + 12 * hour) {
    // "1-5 pm" starts in the afternoon.
    from->minutes += to->minutes <= 18 * hour ? 12 * hour : 0;
  }
  if (to->minutes < from->minutes) {
    const bool afternoon = to->loose && from->minutes < 15 * hour && to->minutes + 12 * hour > from->minutes;
    const bool overnight = to->minutes == 0 || (to->minutes <= end_of_night && from->minutes >= 18 * hour) ||
                           to->minutes <= end_of_night / 2;
    if (!afternoon && !overnight) return std::nullopt;
    to->minutes += afternoon ? 12 * hour : 24 * hour;
  }
  return Window{Minutes(from->minutes), Minutes(to->minutes)};
}

/// The hours of one day, or nothing if something else comes next.
std::optional<std::vector<Window>> scan_day(Scanner& scanner) {
  if (scanner.take({"closed", "off"})) return std::vector<Window>{};
  const auto whole_day = [&] {
    return scanner.take(
               {"24/7", "24h", "24 h", "24 hrs", "24 hours", "all day", "any time", "anytime", "any", "always"}) &&
           !scanner.take({"-"});
  };
  if (scanner.attempt(whole_day)) return std::vector{Window{}};
  std::vector<Window> windows;
  const auto next = [&] {
    scanner.skip({",", ";", "/", "&", "+", "|", "and"});
    return scan_span(scanner, windows.empty() ? 0 : windows.back().to.value());
  };
  while (const std::optional<Window> window = scanner.attempt(next)) windows.push_back(*window);
  return windows.empty() ? std::nullopt : std::optional(windows);
}

}  // namespace

Minutes read_clock(const table::Cell& cell) {
  if (cell.kind == table::Cell::Kind::time) return Minutes(cell.value);
  // A time that has lost its format is a share of the day.
  if (cell.kind == table::Cell::Kind::number && cell.value >= 0 && cell.value < 1)
    return Minutes(cell.value * 24 * hour);
  Scanner scanner(cell.text);
  const std::optional<Clock> clock = scan_clock(scanner);
  if (!clock || !scanner.done()) not_understood(cell.text, "a time such as 08:30");
  return Minutes(clock->minutes);
}

Window read_span(std::string_view text) {
  Scanner scanner(text);
  const std::optional<Window> span = scan_span(scanner, 0);
  if (!span || !scanner.done()) not_understood(text, "a start and a later end, such as 07:30-16:30");
  return *span;
}

Hours read_hours(std::string_view text) {
  Scanner scanner(text);
  Hours hours;
  std::optional<std::vector<Window>> usual;
  bool opens_by_weekday = false;
  // Weekdays stand before their hours throughout, or after them throughout.
  bool days_follow = false;
  do {
    std::optional<Weekdays> weekdays = days_follow ? std::nullopt : scan_weekdays(scanner);
    scanner.take({":"});
    const std::optional<std::vector<Window>> windows = scan_day(scanner);
    if (!weekdays && windows) {
      weekdays = scanner.attempt([&] {
        scanner.skip({"(", "on"});
        const std::optional<Weekdays> named = scan_weekdays(scanner);
        const bool ends = named && (days_follow || scanner.done() || scanner.take({",", ";", ")"}));
        return ends ? named : std::nullopt;
      });
      days_follow = days_follow || weekdays;
    }
    if (!weekdays && (!windows || usual)) {
      not_understood(text,
                     "hours such as 8:00-12:00 13:30-17:00, or Mon-Fri 9-17; Sat 9-12, each ending after it starts");
    }
    if (!weekdays) usual = windows;
    for (int weekday = 0; weekday < 7 && weekdays; ++weekday) {
      if (!(*weekdays)[weekday]) continue;
      hours.weekdays[weekday] = windows.value_or(std::vector{Window{}});
      opens_by_weekday = opens_by_weekday || !hours.weekdays[weekday]->empty();
    }
    scanner.skip({",", ";", "|", ")", "."});
  } while (!scanner.done());
  hours.usual = usual.value_or(opens_by_weekday ? std::vector<Window>{} : std::vector{Window{}});
  return hours;
}

}  // namespace rondo::io
