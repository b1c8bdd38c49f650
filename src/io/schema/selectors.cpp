#include "io/schema/selectors.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "io/words/date_rule.hpp"
#include "text/dates.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

std::string selector_text(const Node& node) {
  return node.json().is_number() ? std::to_string(node.whole()) : node.text();
}

Day parse_day(std::string_view text, const Node& where, const Horizon& horizon) {
  if (const auto date = parse_date(text)) {
    if (!horizon.start) where.fail("a date needs a calendar; add horizon.start");
    return static_cast<Day>((*date - *horizon.start).count());
  }
  const std::optional<double> number = parse_number(trim(text));
  if (!number || *number != std::floor(*number) || *number < 1 || *number > 1e6) {
    where.fail(fmt::format(R"({} is not a day; write a number from 1, a weekday ("mon") or a date ("2027-01-04"))",
                           in_quotes(text)));
  }
  return static_cast<Day>(*number) - 1;
}

/// Gives nothing for a day's number, a weekday or a date.
std::optional<DateRule> rule_in(std::string_view text) {
  const bool is_plain = parse_weekday(text) || parse_date(text) || parse_number(trim(text));
  const std::optional<DateRule> rule = is_plain ? std::nullopt : parse_date_rule(text);
  return rule && !rule->is_weekly() ? rule : std::nullopt;
}

DaySet select(std::string_view text, const Node& where, const Horizon& horizon, bool must_exist) {
  DaySet days;
  if (const std::optional<int> weekday = parse_weekday(text)) {
    for (Day day = (*weekday - horizon.weekday(0) + 7) % 7; day < horizon.days; day += 7) days.set(day);
    return days;
  }
  if (const std::optional<DateRule> rule = rule_in(text)) {
    if (rule->needs_dates() && !horizon.start)
      where.fail(fmt::format("{} needs a calendar; add --start DATE, or horizon.start", in_quotes(text)));
    for (Day day = 0; day < horizon.days; ++day) days[day] = rule->contains(day, horizon);
    return days;
  }
  const Day day = parse_day(text, where, horizon);
  if (day >= 0 && day < horizon.days) return days.set(day);
  if (must_exist || !parse_date(text)) {
    where.fail(fmt::format("day {} is outside the horizon of {} days; remove it, or plan more days (--days)", text,
                           horizon.days));
  }
  return days;
}

bool is_shut(const Node& terms) { return terms.json().contains("windows") && terms.json()["windows"].empty(); }

/// A season's terms are those of an ordinary week if they hold on half of a weekday's days, or if it is shut otherwise.
/// No closure is ordinary.
template <class Entries>
void add_ordinary_season(const Node& owner, const Entries& entries, int index, const DaySet& days,
                         const Horizon& horizon, std::span<std::vector<int>> entries_of_weekday) {
  if (is_shut(entries[index].second) || rule_in(entries[index].first).value().is_brief()) return;
  for (int weekday = 0; weekday < days_in_week; ++weekday) {
    const DaySet all = horizon.on(Weekdays().set(weekday));
    bool is_shut_otherwise = is_shut(owner);
    for (const int other : entries_of_weekday[weekday]) {
      if (entries[other].second.json().contains("windows")) is_shut_otherwise = is_shut(entries[other].second);
    }
    if ((days & all).any() && (is_shut_otherwise || 2 * (days & all).count() >= all.count()))
      entries_of_weekday[weekday].push_back(index);
  }
}

}  // namespace

Day read_day(const Node& node, const Horizon& horizon) {
  const std::string text = selector_text(node);
  if (parse_weekday(text)) node.expected("a day number or a date");
  return parse_day(text, node, horizon);
}

Day parse_day(const std::string& text, const Horizon& horizon, const std::string& place) {
  const std::optional<double> number = parse_number(text);
  const Json json = number ? json_number(*number) : Json(text);
  const Node node(json, place);
  const Day day = read_day(node, horizon);
  if (day < 0 || day >= horizon.days) node.expected(fmt::format("one of the horizon's {} days", horizon.days));
  return day;
}

Day read_past_day(const Node& node, const Horizon& horizon) {
  const std::string text = selector_text(node);
  const std::optional<double> number = parse_number(trim(text));
  if (!parse_date(text) && (!number || *number != std::floor(*number) || std::abs(*number) > 1e6))
    node.expected(R"(a date ("2026-12-28"), or a day number of 0 or less)");
  const Day day = number ? static_cast<Day>(*number) - 1 : parse_day(text, node, horizon);
  const std::string first = horizon.start ? format_date(*horizon.start) : "day 1";
  const std::string given = number ? "day " + text : text;
  if (day >= 0)
    node.fail(fmt::format("{} is not before the plan's start, {}; give the last visit before then, or start later",
                          given, first));
  if (day < -limits::days_back)
    node.fail(
        fmt::format("{} is more than {} days before {}; correct it, or leave it out", given, limits::days_back, first));
  return day;
}

std::vector<MissedVisit> parse_missed(const std::string& text, const Problem& problem) {
  const std::size_t equals = text.rfind('=');
  const std::string ids(trim(std::string_view(text).substr(0, equals)));
  const Json when = std::string(trim(std::string_view(text).substr(equals + 1)));
  const Node node(when, "--missed " + in_quotes(text));
  if (equals == std::string::npos || split(ids, ",").empty())
    node.fail("write IDS=DATE, as in bakery,clinic=2027-01-11");
  const bool is_past = parse_number(node.text()).value_or(1) < 1;
  const Day day = is_past ? read_past_day(node, problem.horizon()) : read_day(node, problem.horizon());
  // An id may itself contain a comma.
  if (problem.find_customer(ids)) return {{ids, day}};
  std::vector<MissedVisit> missed;
  for (const std::string_view id : split(ids, ",")) missed.push_back({std::string(id), day});
  return missed;
}

DaySet read_days(const Node& list, const Horizon& horizon, bool must_exist) {
  DaySet days;
  for (const Node& item : list.items()) days |= select(selector_text(item), item, horizon, must_exist);
  return days;
}

Weekdays named_weekdays(const Node& list) {
  Weekdays weekdays;
  for (const Node& item : list.items()) {
    if (const std::optional<int> weekday = parse_weekday(selector_text(item))) weekdays.set(*weekday);
  }
  return weekdays;
}

Weekdays read_weekdays(const Node& list, const Horizon& horizon) {
  Weekdays weekdays = named_weekdays(list);
  if (weekdays.count() == list.json().size()) return weekdays;
  const DaySet days = read_days(list, horizon);
  for (int weekday = 0; weekday < days_in_week; ++weekday) {
    const DaySet all = horizon.on(Weekdays().set(weekday));
    if (all.any() && 2 * (days & all).count() >= all.count()) weekdays.set(weekday);
  }
  return weekdays;
}

std::vector<DayOverride> read_day_overrides(const Node& owner, const Horizon& horizon) {
  auto entries = owner.at("by_day").members();
  const auto others =
      std::ranges::stable_partition(entries, [](const auto& entry) { return parse_weekday(entry.first).has_value(); });
  const auto dates =
      std::ranges::stable_partition(others, [](const auto& entry) { return rule_in(entry.first).has_value(); });

  std::vector<DayOverride> overrides;
  std::vector<std::vector<int>> entries_of_day(horizon.days);
  std::array<std::vector<int>, days_in_week> entries_of_weekday;
  for (int index = 0; index < std::ssize(entries); ++index) {
    const DaySet days = select(entries[index].first, entries[index].second, horizon, false);
    const std::optional<int> weekday = parse_weekday(entries[index].first);
    if (weekday) entries_of_weekday[*weekday].push_back(index);
    if (!weekday && entries.begin() + index < dates.begin())
      add_ordinary_season(owner, entries, index, days, horizon, entries_of_weekday);
    if (days.none() && !weekday) overrides.push_back({days, {entries[index].second}});
    for (Day day = 0; day < horizon.days; ++day) {
      if (days[day]) entries_of_day[day].push_back(index);
    }
  }
  std::map<std::vector<int>, DayOverride> alike;
  for (Day day = 0; day < horizon.days; ++day) {
    if (!entries_of_day[day].empty()) alike[entries_of_day[day]].days.set(day);
  }
  for (int weekday = 0; weekday < days_in_week; ++weekday) {
    if (!entries_of_weekday[weekday].empty()) alike[entries_of_weekday[weekday]].weekdays.set(weekday);
  }
  for (const auto& [indices, empty] : alike) {
    DayOverride& added = overrides.emplace_back(empty);
    for (const int index : indices) added.entries.push_back(entries[index].second);
  }
  return overrides;
}

}  // namespace rondo::io
