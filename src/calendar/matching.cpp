#include "calendar/matching.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace rondo::calendar {
namespace {

/// A due day that the reference plan does not have is preferred so much less. That outweighs a forced move.
constexpr double novelty = 10 * ExceptionRules::slight;

class Matcher {
 public:
  Matcher(const ExceptionRules& rules, std::span<const MadeVisit> visits, int driver)
      : rules_(rules), visits_(rules.customer().visits), horizon_(rules.problem().horizon()), driver_(driver) {
    for (const MadeVisit& visit : visits) days_.push_back(visit.day);
  }

  std::optional<Explanation> run() {
    if (std::ranges::adjacent_find(days_) != days_.end()) return std::nullopt;
    if (rules_.patterns()) {
      for (const Pattern& pattern : *rules_.patterns()) try_pattern(pattern);
    } else if (visits_.is_ongoing()) {
      try_ongoing();
    } else {
      try_counts();
    }
    return std::move(best_);
  }

 private:
  using Range = DayRange (Customer::*)(Day, std::span<const Day>, const Horizon&) const;

  /// The best way to go on after a due day, and the next due day on that way with its visit.
  struct Onward {
    Shortfall rank{infinity, limits::days};
    Day due = -1;
    bool is_made = false;
  };

  Day latest_first() const {
    return std::min(days_.empty() ? horizon_.days : days_.front() + rules_.reach(), horizon_.days - 1);
  }
  double novelty_of(Day due) const { return rules_.usual_days()[due] ? 0 : novelty; }
  Shortfall made(Day due, Day day) const { return {due == day ? 0 : rules_.move_weight(due, driver_)}; }

  void offer(const Pattern& due_days, const std::vector<int>& visits, Shortfall shortfall) {
    Shortfall novel;
    for (std::size_t index = 0; index < due_days.size(); ++index) {
      const Day due = due_days[index];
      shortfall += visits[index] < 0 ? rules_.skip(due, driver_, due_days) : made(due, days_[visits[index]]);
      novel.weight += novelty_of(due);
    }
    const Shortfall rank = novel += shortfall;
    if (best_ && !(rank < best_rank_)) return;
    best_ = {shortfall, driver_, due_days, visits};
    best_rank_ = rank;
  }

  /// A visit on a due day is that day's. Each other visit takes the first due day in reach that is left, and one that
  /// is disturbed before one that is not.
  void try_pattern(const Pattern& pattern) {
    if (pattern.size() < days_.size() || (pattern.size() > days_.size() && !rules_.may_skip())) return;
    if (pattern.front() > latest_first() || (!days_.empty() && pattern.back() < days_.back() - rules_.reach())) return;
    const auto is_assigned = [&](Range range) { return assign(pattern, range, true) || assign(pattern, range, false); };
    if (is_assigned(&Customer::move_range) ||
        (rules_.customer().flexibility.move_visits.is_auto && is_assigned(&Customer::accepted_range)))
      offer(pattern, assigned_, rules_.late_start(pattern.front()));
  }

  bool is_in_reach(Range range, Day due, Day day, std::span<const Day> pattern) const {
    return std::abs(day - due) <= rules_.reach() && (rules_.customer().*range)(due, pattern, horizon_).has(day);
  }

  bool assign(const Pattern& pattern, Range range, bool favours_disturbed) {
    assigned_.assign(pattern.size(), -1);
    for (int visit = 0; visit < std::ssize(days_); ++visit) {
      const auto same = std::ranges::lower_bound(pattern, days_[visit]);
      if (same != pattern.end() && *same == days_[visit]) assigned_[same - pattern.begin()] = visit;
    }
    for (int visit = 0; visit < std::ssize(days_); ++visit) {
      if (std::ranges::binary_search(pattern, days_[visit])) continue;
      int chosen = -1;
      for (int index = 0; index < std::ssize(pattern); ++index) {
        if (assigned_[index] >= 0 || !is_in_reach(range, pattern[index], days_[visit], pattern)) continue;
        const auto is_disturbed = [&](int which) { return rules_.is_disturbed(pattern[which], driver_); };
        if (chosen < 0 || (favours_disturbed && is_disturbed(index) && !is_disturbed(chosen))) chosen = index;
      }
      if (chosen < 0) return false;
      assigned_[chosen] = visit;
    }
    return true;
  }

  void try_ongoing() {
    Shortfall shortfall;
    Day before = visits_.last_visit.value_or(visits_.first_day - 1);
    for (const Day day : days_) {
      const bool follows_visit = visits_.last_visit || !assigned_.empty();
      if (!visits_.days[day] || (follows_visit && day - before < rule().min_gap)) return;
      shortfall += rules_.late_gap(std::exchange(before, day), day);
      assigned_.push_back(static_cast<int>(assigned_.size()));
    }
    offer(days_, assigned_, shortfall += rules_.late_gap(before, visits_.end(horizon_) + 1));
  }

  const GapRule& rule() const { return std::get<GapRule>(visits_.rule); }
  bool is_allowed(int gap) const { return gap >= rule().min_gap && gap <= rule().max_gap.value_or(gap); }

  /// As few visits are skipped as the rule allows.
  void try_counts() {
    const int made = static_cast<int>(days_.size());
    const int most =
        std::min({rule().most, rules_.may_skip() ? horizon_.days : made,
                  std::max(rule().least, made + 1 + horizon_.days / rule().max_gap.value_or(horizon_.days))});
    for (count_ = std::max({rule().least, made, 1}); count_ <= most && !best_; ++count_) {
      for (first_ = 0; first_ <= latest_first(); ++first_) {
        if (!visits_.days[first_] || (visits_.last_visit && first_ - *visits_.last_visit < rule().min_gap)) continue;
        if (visits_.wraps(horizon_) || count_ != known_count_) known_.clear();
        known_count_ = count_;
        for (const bool is_made : {true, false}) try_from(is_made);
      }
    }
  }

  void try_from(bool is_made) {
    if (!step(0, 0, first_, is_made)) return;
    Pattern due_days;
    std::vector<int> visits;
    int made = 0;
    for (Onward next{{}, first_, is_made}; next.due >= 0;
         next = onward(static_cast<int>(due_days.size()), made, next.due)) {
      due_days.push_back(next.due);
      visits.push_back(next.is_made ? made++ : -1);
    }
    offer(due_days, visits, rules_.late_start(first_));
  }

  /// Gives the rank of all from this due day on, after so many due days and so many visits.
  std::optional<Shortfall> step(int dues, int made, Day due, bool is_made) {
    const int visits_left = static_cast<int>(days_.size()) - made;
    if (is_made ? visits_left == 0 || !is_in_reach(&Customer::accepted_range, due, days_[made], {})
                : count_ - dues <= visits_left || std::ranges::binary_search(days_, due))
      return std::nullopt;
    Shortfall rank = onward(dues + 1, made + (is_made ? 1 : 0), due).rank;
    if (rank.weight == infinity) return std::nullopt;
    rank.weight += novelty_of(due);
    return rank += is_made ? this->made(due, days_[made]) : rules_.skip(due, driver_, days_);
  }

  Onward onward(int dues, int made, Day last) {
    if (dues == count_) {
      const std::optional<Day> next = visits_.wraps(horizon_) ? first_ + horizon_.days : visits_.next_visit;
      return !next || is_allowed(*next - last) ? Onward{{}} : Onward{};
    }
    if (const auto found = known_.find({dues, made, last}); found != known_.end()) return found->second;
    Onward best;
    const Day latest = made < std::ssize(days_) ? days_[made] + rules_.reach() : horizon_.days;
    for (Day due = last + rule().min_gap; due <= std::min(latest, horizon_.days - 1) && is_allowed(due - last); ++due) {
      for (const bool is_made : {true, false}) {
        const std::optional<Shortfall> rank = visits_.days[due] ? step(dues, made, due, is_made) : std::nullopt;
        if (rank && *rank < best.rank) best = {*rank, due, is_made};
      }
    }
    return known_[{dues, made, last}] = best;
  }

  const ExceptionRules& rules_;
  const Visits& visits_;
  const Horizon& horizon_;
  int driver_;
  Pattern days_;
  std::vector<int> assigned_;
  std::optional<Explanation> best_;
  Shortfall best_rank_;
  /// For a counted rule, these are the number of due days and the first of them that are being tried.
  int count_ = 0;
  Day first_ = 0;
  int known_count_ = 0;
  std::map<std::tuple<int, int, Day>, Onward> known_;
};

}  // namespace

std::optional<Explanation> match_due_days(const ExceptionRules& rules, std::span<const MadeVisit> visits, int driver) {
  return Matcher(rules, visits, driver).run();
}

}  // namespace rondo::calendar
