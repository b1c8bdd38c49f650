#include "check/visit_count.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace rondo::check {

std::vector<Unmade> describe_unmade(const VisitCount& count) {
  std::vector<Unmade> all;
  const auto add = [&](const char* kind, int visits, std::string_view cause) {
    if (visits > 0) all.push_back({kind, fmt::format("{} {} {}", visits, visits == 1 ? "visit" : "visits", cause)});
  };
  add("lost", count.without_room,
      "lost for want of room; add a vehicle, lengthen the shifts, or let visits move further");
  add("lost", count.left_out, "lost with the customers who are left out; each of them has a reason and a remedy");
  add("dropped", count.by_calendar,
      "dropped for closed days, days off or days that are past; let visits move further, or allow stand-ins");
  add("dropped", count.over_limit, "dropped for costing more than the cover limit; raise it to lose fewer");
  add("optional", count.optional, "to optional customers not made; raise the penalty of those who are worth more");
  return all;
}

int least_visits(const Visits& visits, const Horizon& horizon) {
  if (const auto* const gaps = std::get_if<GapRule>(&visits.rule)) {
    int needed = 0;
    if (gaps->max_gap && visits.wraps(horizon)) needed = (horizon.days + *gaps->max_gap - 1) / *gaps->max_gap;
    if (gaps->max_gap && gaps->ongoing) {
      const Day first = std::max(visits.first_day, first_deadline(visits).value_or(0));
      needed = 1 + (visits.end(horizon) - first) / *gaps->max_gap;
    }
    return std::max({1, gaps->least, needed});
  }
  // A pattern that starts late has fewer visits than are due, so it counts only where all do.
  const Day deadline = first_deadline(visits).value_or(horizon.days);
  int least_in_time = 0;
  int most = 1;
  for (const Pattern& pattern : list_patterns(visits, horizon).value_or(std::vector<Pattern>())) {
    const auto size = static_cast<int>(pattern.size());
    most = std::max(most, size);
    if (pattern.front() <= deadline && (least_in_time == 0 || size < least_in_time)) least_in_time = size;
  }
  return least_in_time > 0 ? least_in_time : most;
}

}  // namespace rondo::check
