#include "model/visits.hpp"

#include <algorithm>

namespace rondo {
namespace {

std::vector<Pattern> rhythm_patterns(Rhythm rhythm, const Horizon& horizon) {
  if (horizon.cyclic && horizon.days % rhythm.gap != 0) return {};
  std::vector<Pattern> patterns(std::min(rhythm.gap, horizon.days));
  for (Day day = 0; day < horizon.days; ++day) patterns[day % rhythm.gap].push_back(day);
  return patterns;
}

std::vector<Pattern> single_days(const GapRule& rule, const Horizon& horizon) {
  // In a plan that repeats, a single visit follows itself after one horizon.
  const bool gap_allowed = rule.min_gap <= horizon.days && horizon.days <= rule.max_gap.value_or(horizon.days);
  if (horizon.cyclic && !gap_allowed) return {};
  std::vector<Pattern> patterns(horizon.days);
  for (Day day = 0; day < horizon.days; ++day) patterns[day] = {day};
  return patterns;
}

}  // namespace

std::size_t VisitsHash::operator()(const Visits& visits) const {
  std::size_t hash = std::hash<DaySet>{}(visits.days);
  const auto mix = [&](int value) { hash = hash * 1'000'003 + value; };
  if (const auto* gaps = std::get_if<GapRule>(&visits.rule)) {
    for (const int value : {gaps->least, gaps->most, gaps->min_gap, gaps->max_gap.value_or(0)}) mix(value);
  } else if (const auto* rhythm = std::get_if<Rhythm>(&visits.rule)) {
    mix(rhythm->gap);
  } else {
    for (const Pattern& pattern : std::get<std::vector<Pattern>>(visits.rule)) std::ranges::for_each(pattern, mix);
  }
  return hash;
}

int load_span(LoadBasis basis, std::span<const Day> pattern, int visit, const Horizon& horizon) {
  if (basis == LoadBasis::per_visit) return 1;
  if (basis == LoadBasis::days_until_next) {
    const Day after_last = horizon.days + (horizon.cyclic ? pattern.front() : 0);
    return (visit + 1 < std::ssize(pattern) ? pattern[visit + 1] : after_last) - pattern[visit];
  }
  const Day before_first = horizon.cyclic ? pattern.back() - horizon.days : -1;
  return pattern[visit] - (visit > 0 ? pattern[visit - 1] : before_first);
}

std::optional<std::vector<Pattern>> list_patterns(const Visits& visits, const Horizon& horizon) {
  std::vector<Pattern> patterns;
  if (const auto* gaps = std::get_if<GapRule>(&visits.rule)) {
    if (gaps->most > 1) return std::nullopt;
    patterns = single_days(*gaps, horizon);
  } else if (const auto* rhythm = std::get_if<Rhythm>(&visits.rule)) {
    patterns = rhythm_patterns(*rhythm, horizon);
  } else {
    patterns = std::get<std::vector<Pattern>>(visits.rule);
  }
  std::erase_if(patterns, [&](const Pattern& pattern) {
    return pattern.empty() || !std::ranges::all_of(pattern, [&](Day day) { return visits.days[day]; });
  });
  return patterns;
}

}  // namespace rondo
