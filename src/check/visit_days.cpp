#include "check/visit_days.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "check/wording.hpp"

namespace rondo::check {
namespace {

std::optional<std::string> gap_fault(const Pattern& days, int least, std::optional<int> most, const Horizon& horizon) {
  for (std::size_t index = 0; index + (horizon.cyclic ? 0 : 1) < days.size(); ++index) {
    const bool wraps = index + 1 == days.size();
    const int gap = (wraps ? days.front() + horizon.days : days[index + 1]) - days[index];
    if (gap >= least && gap <= most.value_or(gap)) continue;
    return fmt::format("the gap after {} is {} days, but must be {} {}", day_name(horizon, days[index]), gap,
                       gap < least ? "at least" : "at most", gap < least ? least : most.value_or(gap));
  }
  return std::nullopt;
}

}  // namespace

std::vector<Pattern> visit_days(const Problem& problem, std::span<const PlannedRoute> routes) {
  std::vector<Pattern> days(problem.customers().size());
  for (const PlannedRoute& route : routes) {
    if (route.day < 0 || route.day >= problem.horizon().days) continue;
    for (const PlannedStop& stop : route.stops) {
      if (const std::optional<int> customer = problem.find_customer(stop.id)) days[*customer].push_back(route.day);
    }
  }
  for (Pattern& pattern : days) std::ranges::sort(pattern);
  return days;
}

std::optional<std::string> pattern_fault(const Visits& visits, const Pattern& days, const Horizon& horizon) {
  if (const auto twice = std::ranges::adjacent_find(days); twice != days.end()) {
    return fmt::format("is visited twice on {}", day_name(horizon, *twice));
  }
  for (const Day day : days) {
    if (!visits.days[day]) return fmt::format("may not be visited on {}", day_name(horizon, day));
  }
  if (const auto* rule = std::get_if<GapRule>(&visits.rule)) {
    const int count = static_cast<int>(days.size());
    if (count < rule->least) return fmt::format("has {} visits, but needs at least {}", count, rule->least);
    if (count > rule->most) return fmt::format("has {} visits, but may have at most {}", count, rule->most);
    return gap_fault(days, rule->min_gap, rule->max_gap, horizon);
  }
  if (const auto* rhythm = std::get_if<Rhythm>(&visits.rule)) {
    if (days.front() >= rhythm->gap) return fmt::format("has no visit in the first {} days", rhythm->gap);
    if (days.back() < horizon.days - rhythm->gap) return fmt::format("has no visit in the last {} days", rhythm->gap);
    return gap_fault(days, rhythm->gap, rhythm->gap, horizon);
  }
  const auto& patterns = std::get<std::vector<Pattern>>(visits.rule);
  if (std::ranges::find(patterns, days) != patterns.end()) return std::nullopt;
  return fmt::format("is visited on {}, which is none of its patterns", day_list(horizon, days));
}

int days_carried(LoadBasis basis, const Pattern& days, Day day, const Horizon& horizon) {
  if (basis == LoadBasis::days_until_next) {
    const auto next = std::ranges::upper_bound(days, day);
    if (next != days.end()) return *next - day;
    return horizon.days - day + (horizon.cyclic ? days.front() : 0);
  }
  if (basis == LoadBasis::days_since_last) {
    const auto self = std::ranges::lower_bound(days, day);
    if (self != days.begin()) return day - *std::prev(self);
    return day + (horizon.cyclic ? horizon.days - days.back() : 1);
  }
  return 1;
}

}  // namespace rondo::check
