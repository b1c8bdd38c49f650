#include "io/schema/visits_json.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/schema/selectors.hpp"
#include "text/dates.hpp"

namespace rondo::io {
namespace {

bool says_ongoing(const Node& visits) { return visits.find("ongoing") && visits.at("ongoing").flag(); }

void exclude(const Node& visits, std::string_view key, Node::Keys others) {
  for (const std::string_view other : others) {
    if (other == "ongoing" ? says_ongoing(visits) : visits.find(other).has_value())
      visits.fail(fmt::format(R"("{}" and "{}" exclude each other; keep one)", key, other));
  }
}

std::vector<Pattern> read_patterns(const Node& list, const Horizon& horizon) {
  std::vector<Pattern> patterns;
  for (const Node& item : list.items()) {
    const DaySet days = read_days(item, horizon, true);
    if (item.json().empty()) item.fail("the pattern is empty; to let the customer be left out, give it a penalty");
    Pattern& pattern = patterns.emplace_back();
    for (Day day = 0; day < horizon.days; ++day) {
      if (days[day]) pattern.push_back(day);
    }
    if (std::ranges::all_of(item.json(), &Json::is_number) && pattern.size() < item.json().size()) {
      item.fail("a day stands twice; a customer is visited at most once a day");
    }
  }
  return patterns;
}

Rhythm read_rhythm(const Node& visits) {
  exclude(visits, "every", {"count", "min_gap", "max_gap", "ongoing"});
  Rhythm rhythm{visits.at("every").whole()};
  visits.read("leeway", rhythm.leeway, &Node::whole);
  return rhythm;
}

GapRule read_gap_rule(const Node& visits) {
  GapRule rule;
  visits.read("min_gap", rule.min_gap, &Node::whole);
  visits.read("max_gap", rule.max_gap, &Node::whole);
  if (says_ongoing(visits)) {
    exclude(visits, "ongoing", {"count"});
    if (!rule.max_gap) visits.at("ongoing").fail("needs max_gap, the most days from one visit to the next; add it");
    return {0, limits::days, rule.min_gap, rule.max_gap, true};
  }
  if (const auto count = visits.find("count")) {
    const auto [least, most] = count->json().is_array() ? count->pair("[least, most]") : std::pair(*count, *count);
    rule.least = least.whole();
    rule.most = most.whole();
    // The model allows 0, for what is left of a rule after a freeze.
    if (rule.least < 1)
      count->fail(fmt::format("{} is out of range; use a number from 1 to {}", rule.least, limits::number));
  }
  return rule;
}

void read_service_span(const Node& node, const Horizon& horizon, Visits& visits) {
  const auto first = node.find("first_day");
  const auto last = node.find("last_day");
  const Day from = first ? read_day(*first, horizon) : visits.first_day;
  const Day to = last ? read_day(*last, horizon) : visits.last_day;
  if (first && last && to < from) last->fail("comes before first_day; swap the two");
  visits.first_day = std::clamp(from, 0, limits::days);
  visits.last_day = std::clamp(to, -1, limits::days - 1);
  for (Day day = 0; day < horizon.days; ++day) {
    if (day < from || day > to) visits.days.reset(day);
  }
}

/// Patterns of weekdays recur each week, and those with several day numbers recur with a plan that repeats.
std::optional<Cycle> cycle_of_patterns(const Node& list, const Horizon& horizon) {
  const auto all_are = [&](auto is_so) {
    return std::ranges::all_of(list.json(), [&](const Json& days) { return std::ranges::all_of(days, is_so); });
  };
  const auto is_weekday = [](const Json& day) { return day.is_string() && parse_weekday(day.get<std::string>()); };
  Cycle cycle{days_in_week};
  if (all_are(is_weekday)) {
    for (const Node& item : list.items()) cycle.choices.emplace_back(named_weekdays(item).to_ulong());
    return cycle;
  }
  if (!horizon.cyclic || horizon.days % days_in_week != 0 ||
      !all_are([](const Json& day) { return day.is_number(); }) ||
      std::ranges::all_of(list.json(), [](const Json& days) { return days.size() == 1; }))
    return std::nullopt;
  cycle.days = horizon.days;
  for (const Pattern& pattern : read_patterns(list, horizon)) {
    DaySet& choice = cycle.choices.emplace_back();
    for (const Day day : pattern) choice.set((day + horizon.weekday(0)) % horizon.days);
  }
  return cycle;
}

MoveLimit read_move_limit(const Node& node) {
  if (node.json() == "auto") return MoveLimit::automatic();
  if (node.json() == false) return {};
  const auto days_in = [](const Node& number) {
    if (!number.json().is_number() || number.whole() < 0 || number.whole() > limits::days_moved)
      number.expected(fmt::format(R"(0 to {} days, [earlier, later] or "auto")", limits::days_moved));
    return number.whole();
  };
  const auto [earlier, later] = node.json().is_array() ? node.pair("[earlier, later]") : std::pair(node, node);
  return {days_in(earlier), days_in(later)};
}

}  // namespace

void read_flexibility(const Node& owner, Flexibility& flexibility) {
  if (const auto limit = owner.find("move_visits")) flexibility.move_visits = read_move_limit(*limit);
  owner.read("skip_visits", flexibility.skip_visits, &Node::flag);
  owner.read("stand_ins", flexibility.stand_ins, &Node::flag);
  if (const auto limit = owner.find("cover_limit")) {
    flexibility.cover_limit = limit->json() == false ? std::nullopt : std::optional(Cost(limit->number()));
    if (flexibility.cover_limit && *flexibility.cover_limit < Cost(0)) limit->expected("a cost of 0 or more");
  }
}

Visits read_visits(const Node& node, const Horizon& horizon) {
  node.allow(
      {"patterns", "count", "min_gap", "max_gap", "every", "leeway", "ongoing", "days", "first_day", "last_day"});
  if (node.find("leeway") && !node.find("every"))
    node.at("leeway").fail("applies only to visits \"every\" so many days; add that, or remove the leeway");
  Visits visits;
  if (const auto listed = node.find("patterns")) {
    exclude(node, "patterns", {"count", "min_gap", "max_gap", "every", "ongoing", "days", "first_day", "last_day"});
    visits.rule = read_patterns(*listed, horizon);
    if (horizon.start) visits.cycle = cycle_of_patterns(*listed, horizon);
    return visits;
  }
  if (node.find("every")) {
    visits.rule = read_rhythm(node);
  } else {
    visits.rule = read_gap_rule(node);
  }
  if (const auto days = node.find("days")) {
    visits.days = read_days(*days, horizon);
    visits.weekdays = read_weekdays(*days, horizon);
  }
  read_service_span(node, horizon, visits);
  return visits;
}

}  // namespace rondo::io
