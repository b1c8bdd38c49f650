#include "routing/gap_path.hpp"

#include <algorithm>
#include <tuple>

#include "base/units.hpp"

namespace rondo {
namespace {

/// Labels to spend on further first days once a pattern is known: every first day of a month fits.
constexpr std::int64_t effort_limit = 20'000;

}  // namespace

double GapPath::cheapest(const Visits& visits, LoadBasis basis, const Price& price, const Lateness& lateness,
                         unsigned rotation) {
  const int days = horizon_.days;
  const auto& rule = std::get<GapRule>(visits.rule);
  visits_ = &visits;
  ends_ = {visits, horizon_};
  lateness_ = &lateness;
  rule_ = rule;
  rule_.least = std::max(rule.least, 1);
  rule_.most = std::min(rule.most, (days - 1) / rule.min_gap + 1);
  max_gap_ = std::min(rule.max_gap.value_or(days), days);
  basis_ = basis;
  price_ = &price;
  wraps_ = ends_.wraps && (basis != LoadBasis::per_visit || rule.min_gap > 1 || max_gap_ < days);
  best_ = infinity;
  effort_ = 0;
  if (rule_.least > rule_.most) return best_;
  if (ends_.wraps && (rule_.least * rule_.min_gap > days || rule_.most * max_gap_ < days)) return best_;

  labels_.resize(static_cast<std::size_t>(rule.ongoing ? 1 : rule_.most) * days);
  queue_.resize(days);
  day_prices_.resize(days);
  for (Day day = 0; day < days; ++day) day_prices_[day] = price(day, 1);

  if (rule.ongoing) {
    walk_on();
    return best_;
  }
  if (!wraps_) {
    walk(0, days - 1);
    return best_;
  }
  for (int tried = 0; tried < max_gap_ && (is_exhaustive_ || effort_ < effort_limit || best_ == infinity); ++tried) {
    const Day first = static_cast<Day>((rotation % max_gap_ + tried) % max_gap_);
    if (day_prices_[first] < infinity) walk(first, first);
  }
  return best_;
}

/// With loads by day, a gap pays for the visit whose load it decides.
double GapPath::step(Day from, Day to, int gap) const {
  return (*price_)(basis_ == LoadBasis::days_until_next ? from : to, gap);
}

double GapPath::late(Day from, Day to) const {
  if (to - from <= rule_.max_gap.value_or(to - from)) return 0;
  return *lateness_ ? (*lateness_)(from, to) : infinity;
}

double GapPath::opening(Day first) const {
  const std::optional<Day>& before = visits_->last_visit;
  if (day_prices_[first] == infinity || (before && first - *before < rule_.min_gap)) return infinity;
  const double lateness =
      delay_cost_ * first + (before || rule_.ongoing ? late(before.value_or(visits_->first_day - 1), first) : 0);
  if (basis_ == LoadBasis::per_visit) return lateness + day_prices_[first];
  return lateness + (basis_ == LoadBasis::days_since_last && !wraps_ ? (*price_)(first, first - ends_.before) : 0);
}

double GapPath::closing(Day first, Day last) const {
  if (!wraps_) {
    const int gap = ends_.after - last;
    if (visits_->next_visit && (gap < rule_.min_gap || gap > rule_.max_gap.value_or(gap))) return infinity;
    return (rule_.ongoing ? late(last, visits_->end(horizon_) + 1) : 0) +
           (basis_ == LoadBasis::days_until_next ? (*price_)(last, gap) : 0);
  }
  const int gap = first + horizon_.days - last;
  if (gap < rule_.min_gap || gap > max_gap_) return infinity;
  return basis_ == LoadBasis::per_visit ? 0 : step(last, first, gap);
}

void GapPath::walk(Day earliest_first, Day latest_first) {
  const int days = horizon_.days;
  for (Day day = earliest_first; day <= latest_first; ++day) label(0, day) = {opening(day), -1};
  Day from = earliest_first;
  Day to = latest_first;
  for (int visit = 0;; ++visit) {
    for (Day last = from; last <= to && visit + 1 >= rule_.least; ++last) {
      if (label(visit, last).cost == infinity) continue;
      const double cost = label(visit, last).cost + closing(earliest_first, last);
      if (cost < best_) {
        best_ = cost;
        trace(visit, last);
      }
    }
    if (visit + 1 == rule_.most || from + rule_.min_gap >= days) return;
    if (basis_ == LoadBasis::per_visit) {
      extend_by_day(visit, from, to);
    } else {
      extend_by_gap(visit, from, to);
    }
    from += rule_.min_gap;
    to = std::min(to + max_gap_, days - 1);
  }
}

/// The number of visits does not matter, so each day has one label. A late gap is tried only from the last day before
/// it that can be reached: an earlier one would be later still.
void GapPath::walk_on() {
  Day best_last = -1;
  for (Day day = 0; day < horizon_.days; ++day) {
    Label best{opening(day), -1};
    for (Day before = day - rule_.min_gap; before >= 0 && day_prices_[day] < infinity; --before) {
      const double so_far = label(0, before).cost;
      if (so_far == infinity) continue;
      const double own = basis_ == LoadBasis::per_visit ? day_prices_[day] : step(before, day, day - before);
      if (const double cost = so_far + late(before, day) + own; cost < best.cost) best = {cost, before};
      if (day - before > max_gap_) break;
    }
    label(0, day) = best;
    if (best.cost == infinity) continue;
    if (const double cost = best.cost + closing(day, day); cost < best_)
      std::tie(best_, best_last) = std::pair(cost, day);
  }
  pattern_.clear();
  for (Day day = best_last; day >= 0; day = label(0, day).previous) pattern_.push_back(day);
  std::ranges::reverse(pattern_);
}

/// A visit's price does not depend on the gap, so the best predecessor is a sliding minimum.
void GapPath::extend_by_day(int visit, Day from, Day to) {
  int head = 0;
  int tail = 0;
  for (Day day = from + rule_.min_gap; day <= std::min(to + max_gap_, horizon_.days - 1); ++day, ++effort_) {
    if (const Day entering = day - rule_.min_gap; entering <= to) {
      while (tail > head && label(visit, queue_[tail - 1]).cost >= label(visit, entering).cost) --tail;
      queue_[tail++] = entering;
    }
    if (queue_[head] < day - max_gap_) ++head;
    label(visit + 1, day) = {label(visit, queue_[head]).cost + day_prices_[day], queue_[head]};
  }
}

void GapPath::extend_by_gap(int visit, Day from, Day to) {
  for (Day day = from + rule_.min_gap; day <= std::min(to + max_gap_, horizon_.days - 1); ++day) {
    Label best{infinity, -1};
    for (Day before = std::min(to, day - rule_.min_gap); before >= std::max(from, day - max_gap_); --before) {
      ++effort_;
      if (label(visit, before).cost >= best.cost || day_prices_[day] == infinity) continue;
      const double cost = label(visit, before).cost + step(before, day, day - before);
      if (cost < best.cost) best = {cost, before};
    }
    label(visit + 1, day) = best;
  }
}

void GapPath::trace(int visit, Day last) {
  pattern_.resize(visit + 1);
  for (Day day = last; visit >= 0; day = label(visit--, day).previous) pattern_[visit] = day;
}

}  // namespace rondo
