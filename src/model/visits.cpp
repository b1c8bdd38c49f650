#include "model/visits.hpp"

#include <algorithm>

namespace rondo {
namespace {

std::vector<Pattern> rhythm_patterns(Rhythm rhythm, const Visits& visits, const Horizon& horizon) {
  if (visits.wraps(horizon) && horizon.days % rhythm.gap != 0) return {};
  const Day end = visits.end(horizon);
  const Day soonest = visits.last_visit ? *visits.last_visit + std::max(1, rhythm.gap - rhythm.days_of_leeway()) : 0;
  const Day latest = visits.last_visit ? end : std::min(end, visits.first_day + rhythm.gap - 1);
  std::vector<Pattern> patterns;
  for (Day first = std::max(soonest, visits.first_day); first <= latest; ++first) {
    Pattern& pattern = patterns.emplace_back();
    for (Day day = first; day <= end; day += rhythm.gap) pattern.push_back(day);
  }
  return patterns;
}

std::vector<Pattern> single_days(const GapRule& rule, const Visits& visits, const Horizon& horizon) {
  const auto is_allowed = [&](int gap) { return rule.min_gap <= gap && gap <= rule.max_gap.value_or(gap); };
  // In a plan that repeats, a single visit follows itself after one horizon.
  if (visits.wraps(horizon) && !is_allowed(horizon.days)) return {};
  std::vector<Pattern> patterns;
  for (Day day = std::max(0, visits.last_visit ? *visits.last_visit + rule.min_gap : 0); day < horizon.days; ++day) {
    if (!visits.next_visit || is_allowed(*visits.next_visit - day)) patterns.push_back({day});
  }
  return patterns;
}

}  // namespace

std::size_t VisitsHash::operator()(const Visits& visits) const {
  std::size_t hash = std::hash<DaySet>{}(visits.days);
  const auto mix = [&](int value) { hash = hash * 1'000'003 + value; };
  mix(visits.last_visit.value_or(0));
  if (const auto* gaps = std::get_if<GapRule>(&visits.rule)) {
    for (const int value : {gaps->least, gaps->most, gaps->min_gap, gaps->max_gap.value_or(0)}) mix(value);
  } else if (const auto* rhythm = std::get_if<Rhythm>(&visits.rule)) {
    mix(rhythm->gap);
  } else {
    for (const Pattern& pattern : std::get<std::vector<Pattern>>(visits.rule)) std::ranges::for_each(pattern, mix);
  }
  return hash;
}

int load_span(LoadBasis basis, std::span<const Day> pattern, int visit, const LoadEnds& ends) {
  if (basis == LoadBasis::per_visit) return 1;
  if (basis == LoadBasis::days_until_next) {
    const Day after_last = ends.wraps ? ends.days + pattern.front() : ends.after;
    return (visit + 1 < std::ssize(pattern) ? pattern[visit + 1] : after_last) - pattern[visit];
  }
  const Day before_first = ends.wraps ? pattern.back() - ends.days : ends.before;
  return pattern[visit] - (visit > 0 ? pattern[visit - 1] : before_first);
}

std::optional<Day> first_deadline(const Visits& visits) {
  if (const auto* rhythm = std::get_if<Rhythm>(&visits.rule); rhythm != nullptr && visits.last_visit)
    return *visits.last_visit + rhythm->gap + rhythm->days_of_leeway();
  const auto* const gaps = std::get_if<GapRule>(&visits.rule);
  if (gaps == nullptr || !gaps->max_gap || !(visits.last_visit || gaps->ongoing)) return std::nullopt;
  return visits.last_visit.value_or(visits.first_day - 1) + *gaps->max_gap;
}

bool may_go_without(const Visits& visits, const Horizon& horizon) {
  if (const auto* listed = std::get_if<std::vector<Pattern>>(&visits.rule))
    return (visits.last_visit || visits.is_pinned || visits.cycle) && std::ranges::any_of(*listed, &Pattern::empty);
  if (const auto* gaps = std::get_if<GapRule>(&visits.rule); gaps != nullptr && !gaps->ongoing) return gaps->least == 0;
  const Day end = visits.end(horizon);
  return visits.first_day > end || first_deadline(visits) > end;
}

std::optional<std::vector<Pattern>> list_patterns(const Visits& visits, const Horizon& horizon) {
  std::vector<Pattern> patterns;
  if (const auto* gaps = std::get_if<GapRule>(&visits.rule)) {
    if (gaps->most > 1) return std::nullopt;
    patterns = single_days(*gaps, visits, horizon);
  } else if (const auto* rhythm = std::get_if<Rhythm>(&visits.rule)) {
    patterns = rhythm_patterns(*rhythm, visits, horizon);
  } else {
    patterns = std::get<std::vector<Pattern>>(visits.rule);
  }
  std::erase_if(patterns, [&](const Pattern& pattern) {
    return pattern.empty() || !std::ranges::all_of(pattern, [&](Day day) { return visits.days[day]; });
  });
  return patterns;
}

}  // namespace rondo
