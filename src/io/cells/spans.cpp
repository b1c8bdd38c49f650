#include "io/cells/spans.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "text/dates.hpp"

namespace rondo::io {
namespace {

constexpr double noon = 12 * hour;
/// An end up to this time, after a later start, is on the next morning.
constexpr double end_of_night = 8 * hour;

using Windows = std::vector<Window>;

}  // namespace

std::optional<Clock> scan_clock(Scanner& scanner) {
  scanner.attempt([&] { return scanner.take({"12:00", "12"}) && scanner.sees({"noon", "midnight"}); });
  if (scanner.take({"noon", "midday"})) return Clock{noon};
  if (scanner.take({"midnight"})) return Clock{0};
  const std::string_view digits = scanner.digits();
  if (digits.empty()) return std::nullopt;
  int hours = to_whole(digits);
  double minutes = 0;
  const bool has_minutes = scanner.take_joint(":.hu").has_value();
  if (has_minutes) {
    const std::string_view part = scanner.digits();
    if (part.size() != 2) return std::nullopt;
    minutes = to_whole(part) + (scanner.take_joint(":") ? scanner.decimal().value_or(0) / 60 : 0);
  } else if ((digits.size() == 4 && hours <= 2400) || (digits.size() == 3 && scanner.sees({"am", "pm"}))) {
    minutes = hours % 100;
    hours /= 100;
  } else if (hours > 24) {
    return std::nullopt;
  }
  const bool is_24_hour = scanner.take({"h", "hr", "hrs", "hours", "u", "uhr"});
  const bool morning = scanner.take({"am", "a.m.", "a.m"}) || scanner.attempt([&] {
    return scanner.take({"a"}) && (scanner.done() || scanner.sees({"-", "to"}));
  });
  const bool afternoon = !morning && scanner.take({"pm", "p.m.", "p.m", "p"});
  if (minutes >= 60 || (morning && hours > 12) || (afternoon && hours > 23)) return std::nullopt;
  if (morning || afternoon) return Clock{hours % 12 * hour + (afternoon ? noon : 0) + minutes, false, true, afternoon};
  return Clock{hours * hour + minutes, digits[0] != '0' && hours < 12, has_minutes || is_24_hour};
}

std::optional<Window> SpanReader::span(double after) {
  const bool has_start = !scanner_.take({"before", "until", "till", "by"});
  const bool open_ended = scanner_.take({"after", "from"});
  const bool between = scanner_.take({"between"});
  std::optional<Clock> from = has_start ? scan_clock(scanner_) : Clock{};
  if (!from) return std::nullopt;
  // As in "8-12, 1-5".
  if (from->loose && from->minutes < after && from->minutes <= 6 * hour) from = Clock{from->minutes + noon};
  if (has_start && !scanner_.take({"-", "~", "to", "until", "till", "til"}) &&
      !(between && scanner_.take({"and", "&"}))) {
    if (!open_ended && !scanner_.take({"+", "onwards"})) return std::nullopt;
    return settle_early({Minutes(from->minutes)}, *from);
  }
  const std::optional<Clock> to = scan_clock(scanner_);
  if (!to) return std::nullopt;
  if (!has_start) return Window{Minutes(0), settle_early({Minutes(to->minutes)}, *to).from};
  return join(*from, *to);
}

std::optional<Windows> SpanReader::day() {
  if (scanner_.take({"closed", "off"})) return Windows{};
  const bool says_open = scanner_.take({"open"});
  const auto whole_day = [&] {
    return scanner_.take({"24/7", "24x7", "24h", "24 h", "24hr", "24hrs", "24 hrs", "24 hours", "all day", "any time",
                          "anytime", "any", "always open", "always"}) &&
           !scanner_.take({"-"});
  };
  if (scanner_.attempt(whole_day)) return Windows{Window{}};
  Windows windows;
  const auto next = [&]() -> std::optional<Window> {
    const bool parted = !windows.empty() && scanner_.take({",", ";"});
    if (!windows.empty()) scanner_.skip({"/", "&", "+", "|", "and", "or"});
    const std::optional<Window> window = span(windows.empty() ? 0 : windows.back().to.value());
    // In "Mon-Fri 9-17, 9-12 Sat" the second span is another day's.
    const bool overlaps = window && parted && window->from < windows.back().to && windows.back().from < window->to;
    return overlaps && !scanner_.done() ? std::nullopt : window;
  };
  while (const std::optional<Window> window = scanner_.attempt(next)) windows.push_back(*window);
  if (windows.empty()) return says_open ? std::optional(Windows{Window{}}) : std::nullopt;
  while (const std::optional<Window> gap = scanner_.attempt([&] { return pause(); })) windows = without(windows, *gap);
  return windows;
}

/// As in "8-18 (closed 12-13)".
std::optional<Window> SpanReader::pause() {
  scanner_.skip({",", ";", "("});
  if (!scanner_.take({"closed", "except", "not", "lunch", "break"})) return std::nullopt;
  scanner_.skip({"for", "lunch", "break", ":"});
  const std::optional<Window> gap = span(noon);
  scanner_.take({")"});
  return gap;
}

std::optional<Window> SpanReader::join(Clock from, Clock to) {
  // In "3-7pm" the pm belongs to both ends, and in "9-5pm" it cannot.
  if (from.loose && to.is_pm && from.minutes + noon < to.minutes) from = Clock{from.minutes + noon};
  if (from.minutes == 0 && to.minutes == 0) return Window{Minutes(0), Minutes(2 * noon)};
  if (to.minutes < from.minutes) {
    const bool afternoon = to.loose && (from.minutes < 15 * hour || from.is_pm) && to.minutes + noon > from.minutes;
    const bool overnight = to.minutes == 0 || (to.minutes <= end_of_night && from.minutes >= 18 * hour) ||
                           to.minutes <= end_of_night / 2 || (from.is_pm && !to.loose);
    if (!afternoon && !overnight && (!wraps_ || to.loose)) return std::nullopt;
    if (!afternoon && !overnight) doubt = "has an end before its start, which is read as on the next day";
    to = Clock{to.minutes + (afternoon ? noon : 2 * noon)};
  }
  const Window window{Minutes(from.minutes), Minutes(to.minutes)};
  return to.loose ? settle_early(window, from) : window;
}

/// Hours that start between 1 and 5 may be those of the night or of the afternoon. Whoever leaves out the minutes
/// too means the afternoon more often.
Window SpanReader::settle_early(Window window, const Clock& from) {
  if (!from.loose || from.minutes < hour || from.minutes >= 5 * hour) return window;
  const Window later{window.from + Minutes(noon), window.to + Minutes(noon)};
  const bool is_later = !from.has_minutes && from.minutes < 4 * hour;
  doubt = fmt::format("could mean {} or {}, and is read as the {}; write am or pm, or a 24-hour time such as {}",
                      format_clock(window.from.value()), format_clock(later.from.value()),
                      is_later ? "second" : "first", format_clock((is_later ? window : later).from.value()));
  return is_later ? later : window;
}

std::vector<Window> without(const std::vector<Window>& windows, Window pause) {
  Windows rest;
  for (const Window window : windows) {
    if (window.from < pause.from) rest.push_back({window.from, std::min(window.to, pause.from)});
    if (window.to > pause.to) rest.push_back({std::max(window.from, pause.to), window.to});
  }
  return rest;
}

}  // namespace rondo::io
