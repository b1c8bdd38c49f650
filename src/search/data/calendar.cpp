#include "search/data/calendar.hpp"

namespace rondo::search {

Calendar::Calendar(const Visits& visits, const Horizon& horizon) {
  if (auto listed = list_patterns(visits, horizon)) {
    patterns_ = std::move(*listed);
    std::ranges::sort(patterns_);
    patterns_.erase(std::unique(patterns_.begin(), patterns_.end()), patterns_.end());
    least_visits_ = horizon.days;
    for (const Pattern& pattern : patterns_) {
      for (const Day day : pattern) day_set_.set(day);
      least_visits_ = std::min(least_visits_, static_cast<int>(pattern.size()));
      most_visits_ = std::max(most_visits_, static_cast<int>(pattern.size()));
    }
  } else {
    gap_rule_ = std::get<GapRule>(visits.rule);
    day_set_ = visits.days;
    least_visits_ = gap_rule_->least;
    most_visits_ = std::min(gap_rule_->most, horizon.days);
  }
  for (Day day = 0; day < horizon.days; ++day) {
    if (day_set_[day]) days_.push_back(day);
  }
}

bool Calendar::allows(const Pattern& pattern, const Horizon& horizon) const {
  if (!gap_rule_) return std::ranges::binary_search(patterns_, pattern);
  const int visits = static_cast<int>(pattern.size());
  if (visits < gap_rule_->least || visits > gap_rule_->most) return false;
  for (int visit = 0; visit < visits; ++visit) {
    if (!has(pattern[visit])) return false;
    if (visit + 1 == visits && !horizon.cyclic) break;
    const int gap = load_span(LoadBasis::days_until_next, pattern, visit, horizon);
    if (gap < gap_rule_->min_gap || gap > gap_rule_->max_gap.value_or(gap)) return false;
  }
  return true;
}

}  // namespace rondo::search
