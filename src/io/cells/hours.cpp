#include "io/cells/hours.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/cells/days.hpp"
#include "io/cells/quantities.hpp"
#include "io/words/lexicon.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// The most parts of one cell, each of which is some days or their hours.
constexpr std::size_t most_parts = 100;

using Windows = std::vector<Window>;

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
      doubt = holiday_doubt;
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
      const bool dangles = part.windows.empty() && parts.size() > 1 && parts[std::max<std::size_t>(at, 1)].joint == 0;
      if (usual || dangles) return std::nullopt;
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
  return std::ranges::equal(seasons, other.seasons, [&](const auto& a, const auto& b) {
    return a.first == b.first && std::ranges::equal(a.second, b.second, alike);
  });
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
    std::optional<OpeningRules> rules = read_opening_rules(words);
    if (rules && rules->are_needed) return std::move(rules->hours);
    Scanner scanner(words);
    std::string doubt;
    const auto parts = scan_parts(scanner, doubt);
    std::optional<Hours> hours = parts ? pair_up(*parts) : std::nullopt;
    if (!hours && rules) return std::move(rules->hours);
    if (!hours) {
      not_understood(text,
                     "hours such as 8:00-12:00 13:30-17:00, or Mon-Fri 9-17; Sat 9-12, each ending after it starts");
    }
    hours->doubt = std::move(doubt);
    return std::move(*hours);
  });
}

}  // namespace rondo::io
