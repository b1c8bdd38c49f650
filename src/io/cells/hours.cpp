#include "io/cells/hours.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/cells/days.hpp"
#include "io/cells/quantities.hpp"
#include "io/words/lexicon.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr double hour = 60;
constexpr double noon = 12 * hour;
/// An end up to this time, after a later start, is on the next morning.
constexpr double end_of_night = 8 * hour;
/// The most parts of one cell, each of which is some days or their hours.
constexpr std::size_t most_parts = 100;

using Windows = std::vector<Window>;

struct Clock {
  double minutes = 0;
  /// Whether it could be on a twelve-hour clock: no am or pm, and no leading zero.
  bool loose = false;
  bool has_minutes = false;
  bool is_pm = false;
};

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

/// Reads the spans of one cell, and notes what is doubtful about them.
class SpanReader {
 public:
  explicit SpanReader(Scanner& scanner) : scanner_(scanner) {}

  /// `after` is the end of the day's span before, if any.
  std::optional<Window> span(double after) {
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

  /// The hours of one day, or nothing if something else comes next.
  std::optional<Windows> day() {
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
    while (const std::optional<Window> gap = scanner_.attempt([&] { return pause(); }))
      windows = without(windows, *gap);
    return windows;
  }

  std::string doubt;

 private:
  /// As in "8-18 (closed 12-13)".
  std::optional<Window> pause() {
    scanner_.skip({",", ";", "("});
    if (!scanner_.take({"closed", "except", "not", "lunch", "break"})) return std::nullopt;
    scanner_.skip({"for", "lunch", "break", ":"});
    const std::optional<Window> gap = span(noon);
    scanner_.take({")"});
    return gap;
  }

  std::optional<Window> join(Clock from, Clock to) {
    // In "3-7pm" the pm belongs to both ends, and in "9-5pm" it cannot.
    if (from.loose && to.is_pm && from.minutes + noon < to.minutes) from = Clock{from.minutes + noon};
    if (to.minutes < from.minutes) {
      const bool afternoon = to.loose && (from.minutes < 15 * hour || from.is_pm) && to.minutes + noon > from.minutes;
      const bool overnight = to.minutes == 0 || (to.minutes <= end_of_night && from.minutes >= 18 * hour) ||
                             to.minutes <= end_of_night / 2 || (from.is_pm && !to.loose);
      if (!afternoon && !overnight) return std::nullopt;
      to = Clock{to.minutes + (afternoon ? noon : 2 * noon)};
    }
    const Window window{Minutes(from.minutes), Minutes(to.minutes)};
    return to.loose ? settle_early(window, from) : window;
  }

  /// Hours that start between 1 and 5 may be those of the night or of the afternoon. Whoever leaves out the minutes
  /// too means the afternoon more often.
  Window settle_early(Window window, const Clock& from) {
    if (!from.loose || from.minutes < hour || from.minutes >= 5 * hour) return window;
    const Window later{window.from + Minutes(noon), window.to + Minutes(noon)};
    const bool is_later = !from.has_minutes && from.minutes < 4 * hour;
    doubt = fmt::format("could mean {} or {}, and is read as the {}; write am or pm, or a 24-hour time such as {}",
                        format_clock(window.from.value()), format_clock(later.from.value()),
                        is_later ? "second" : "first", format_clock((is_later ? window : later).from.value()));
    return is_later ? later : window;
  }

  Scanner& scanner_;
};

/// Some days, or the hours of a day.
struct HoursPart {
  std::optional<Weekdays> days;
  Windows windows;
  /// The sign between it and the part before, if any.
  char joint = 0;
};

/// OpenStreetMap names public and school holidays among the weekdays. They select no weekday.
std::optional<Weekdays> scan_open_days(Scanner& scanner, bool past_commas, std::string& doubt) {
  std::optional<Weekdays> days;
  const auto more = [&] {
    if (days && (!past_commas || !scanner.take({",", "&", "and", "/"}))) return false;
    if (scanner.take({"ph", "sh", "public holidays", "bank holidays", "holidays"})) {
      doubt = "names holidays, whose dates Rondo does not know; give them with --holidays, or in a column Closed";
      days = days.value_or(Weekdays());
      return true;
    }
    const std::optional<Weekdays> named = scan_weekdays(scanner, past_commas);
    if (named) days = days.value_or(Weekdays()) | *named;
    return named.has_value();
  };
  while (scanner.attempt(more)) {
  }
  return days;
}

/// In "9-17 Mon-Fri, Sat 9-12" and "closed Mon, Tue-Fri 9-17", the last comma parts the days of the hours before from
/// those of the hours after. In "9-17 Sat, Sun 9-12" it does not.
std::optional<Weekdays> scan_own_days(Scanner& scanner, bool are_closed, std::string& doubt) {
  std::optional<Weekdays> own = scan_open_days(scanner, false, doubt);
  const auto more = [&] {
    const std::optional<Weekdays> days = scanner.take({","}) ? scan_open_days(scanner, false, doubt) : std::nullopt;
    return scanner.done() || scanner.sees({",", ";", "."}) ? days : std::nullopt;
  };
  for (auto next = own; next; next = scanner.attempt(more)) *own |= *next;
  return own && (are_closed || own->count() >= 4) ? own : std::nullopt;
}

std::optional<std::vector<HoursPart>> scan_parts(Scanner& scanner, std::string& doubt) {
  std::vector<HoursPart> parts;
  SpanReader spans(scanner);
  for (char joint = 0; !scanner.done() && parts.size() < most_parts;) {
    const bool follows_hours = !parts.empty() && !parts.back().days && joint == 0 &&
                               (parts.size() == 1 || parts.back().joint != 0 || !parts[parts.size() - 2].days);
    std::optional<Weekdays> days = scanner.attempt(
        [&] { return follows_hours ? scan_own_days(scanner, parts.back().windows.empty(), doubt) : std::nullopt; });
    if (!days) days = scan_open_days(scanner, true, doubt);
    const bool excepts = !days && scanner.sees({"except", "not"});
    const std::optional<Windows> windows = days                                         ? Windows{}
                                           : excepts && scanner.take({"except", "not"}) ? Windows{}
                                                                                        : spans.day();
    if (!windows) return std::nullopt;
    // The "open" of "Open Mon-Fri 9-5" is no part of its own.
    const bool is_label = parts.size() == 1 && days && joint == 0 && !parts[0].days && parts[0].windows.size() == 1 &&
                          parts[0].windows[0].from == Minutes(0) && parts[0].windows[0].to == Minutes::unlimited();
    if (is_label) parts.clear();
    parts.push_back({days, *windows, joint});
    scanner.skip({":", "(", "on", "only"});
    if (days) scanner.take({"-"});
    joint = scanner.sees({";", "|"}) ? ';' : scanner.sees({",", ")", ".", "and", "&", "/"}) ? ',' : 0;
    scanner.skip({",", ";", "|", ")", "(", ".", "and", "&", "/"});
  }
  if (!spans.doubt.empty()) doubt = spans.doubt;
  return scanner.done() && !parts.empty() ? std::optional(std::move(parts)) : std::nullopt;
}

/// A day that is named again gets other hours, unless they are apart from its first ones and plainly add to them.
/// After a semicolon, OpenStreetMap's rule holds, that the later hours replace the earlier.
void give_hours(Hours& hours, Weekdays days, const Windows& windows, bool adds) {
  for (int weekday = 0; weekday < 7; ++weekday) {
    if (!days[weekday]) continue;
    Windows& own = hours.weekdays[weekday] ? *hours.weekdays[weekday] : hours.weekdays[weekday].emplace();
    const auto overlaps = [&](Window one) {
      return std::ranges::any_of(own, [&](Window other) { return one.from < other.to && other.from < one.to; });
    };
    if (!adds || windows.empty() || std::ranges::any_of(windows, overlaps)) own.clear();
    own.insert(own.end(), windows.begin(), windows.end());
    std::ranges::stable_sort(own, {}, &Window::from);
  }
}

/// Gives each list of days the hours after it or, failing that, those before it.
std::optional<Hours> pair_up(std::span<const HoursPart> parts) {
  Hours hours;
  std::optional<Windows> usual;
  bool opens_by_weekday = false;
  Weekdays days_before;
  for (std::size_t at = 0; at < parts.size(); ++at) {
    const HoursPart& part = parts[at];
    const HoursPart* next =
        at + 1 < parts.size() && parts[at + 1].days.has_value() != part.days.has_value() ? &parts[at + 1] : nullptr;
    // Days between two lots of hours go with the later ones, unless more days follow those at once.
    const auto is_taken = [&] {
      const bool has_own = at + 2 < parts.size() && !parts[at + 2].days && parts[at + 2].joint == 0;
      const bool days_follow = next->joint == 0 && parts.back().days && parts.back().joint == 0;
      return has_own && (!days_follow || parts[at + 2].windows.empty());
    };
    if (next != nullptr && (part.days ? next->joint == ';' : is_taken())) next = nullptr;
    if (next == nullptr && !part.days) {
      if (usual) return std::nullopt;
      usual = part.windows;
      continue;
    }
    if (next == nullptr && at > 0 && part.joint == 0) return std::nullopt;
    const Weekdays days = part.days ? *part.days : *next->days;
    const Windows windows = next == nullptr ? Windows{Window{}} : part.days ? next->windows : part.windows;
    give_hours(hours, days, windows, part.joint != ';' || days == days_before);
    opens_by_weekday = opens_by_weekday || (!windows.empty() && days.any());
    days_before = days;
    at += next == nullptr ? 0 : 1;
  }
  hours.usual = usual.value_or(opens_by_weekday ? Windows{} : Windows{Window{}});
  return hours;
}

}  // namespace

bool Hours::operator==(const Hours& other) const {
  const auto alike = [](Window a, Window b) { return a.from == b.from && a.to == b.to; };
  for (int weekday = 0; weekday < 7; ++weekday) {
    if (!std::ranges::equal(on(weekday), other.on(weekday), alike)) return false;
  }
  return true;
}

std::vector<Window> without(const std::vector<Window>& windows, Window pause) {
  Windows rest;
  for (const Window window : windows) {
    if (window.from < pause.from) rest.push_back({window.from, std::min(window.to, pause.from)});
    if (window.to > pause.to) rest.push_back({std::max(window.from, pause.to), window.to});
  }
  return rest;
}

Minutes read_clock(const table::Cell& cell, std::string_view unit) {
  if (cell.kind == table::Cell::Kind::time) return Minutes(cell.value);
  const std::optional<double> bare = parse_number(cell.text);
  // Under "(h)", 8.30 is still half past eight.
  const std::optional<double> scale = minutes_in(unit);
  if (bare && *bare >= 0 && scale && (*scale != hour || (*bare >= 1 && cell.text.size() - cell.text.find('.') == 2)))
    return Minutes(*bare * *scale);
  // A time that has lost its format is a share of the day.
  if (bare && *bare >= 0 && *bare < 1 && (cell.kind == table::Cell::Kind::number || cell.text.size() != 4))
    return Minutes(*bare * 24 * hour);
  Scanner scanner(cell.text.ends_with(".0") ? cell.text.substr(0, cell.text.size() - 2) : cell.text);
  const std::optional<Clock> clock = scan_clock(scanner);
  if (clock && scanner.ends()) return Minutes(clock->minutes);
  not_understood(cell.text, bare ? "a time such as 08:30; for minutes from midnight, add (min) to the header"
                                 : "a time such as 08:30");
}

Window read_span(std::string_view text, int language) {
  const auto read = [&](std::string_view words) {
    Scanner scanner(words);
    const std::optional<Window> span = SpanReader(scanner).span(0);
    if (!span || !scanner.ends()) not_understood(text, "a start and a later end, such as 07:30-16:30");
    return Hours{{*span}, {}, {}};
  };
  return in_any_language(text, language, read).usual.front();
}

Hours read_hours(std::string_view text, int language) {
  return in_any_language(text, language, [&](std::string_view words) {
    Scanner scanner(words);
    std::string doubt;
    const auto parts = scan_parts(scanner, doubt);
    std::optional<Hours> hours = parts ? pair_up(*parts) : std::nullopt;
    if (!hours) {
      not_understood(text,
                     "hours such as 8:00-12:00 13:30-17:00, or Mon-Fri 9-17; Sat 9-12, each ending after it starts");
    }
    hours->doubt = std::move(doubt);
    return std::move(*hours);
  });
}

}  // namespace rondo::io
