#include "rounds/stages/cycle_problem.hpp"

#include <algorithm>

#include "check/continuation.hpp"
#include "rounds/master/usual.hpp"

namespace rondo {
namespace {

/// Keeps the patterns that pass, unless none does. Returns whether any did.
template <class Test>
bool prefer(std::vector<Pattern>& patterns, Test passes) {
  const auto end = std::stable_partition(patterns.begin(), patterns.end(), passes);
  if (end == patterns.begin()) return false;
  patterns.erase(end, patterns.end());
  return true;
}

class CycleRules {
 public:
  CycleRules(const Problem& problem, const OldPlan& old)
      : problem_(problem),
        horizon_(problem.horizon()),
        master_(old.plan().master.value()),
        first_(old.settled().frozen_days),
        continued_(problem, old.settled()),
        visits_(calendar::cycle_visits(problem, master_)) {}

  Problem run() const {
    ProblemData data = cycle_frame(problem_, master_);
    for (int index = 0; index < std::ssize(visits_); ++index) {
      const Customer& customer = problem_.customers()[index];
      const bool is_counted = calendar::is_counted(customer.visits);
      const bool fits = fits_cycle(customer, master_, horizon_);
      // A count is for one horizon, so a horizon of another length says nothing against the days in the cycle.
      const bool is_lent = is_counted && !fits && !visits_[index].empty() && customer.visits.last_day >= 0;
      if (!is_lent && (!fits || (visits_[index].empty() && can_wait(index)))) continue;
      Visits& rule = data.customers.emplace_back(in_cycle(customer, horizon_, data.horizon)).visits;
      if (is_lent) rule = {std::vector<Pattern>{calendar::days_of(visits_[index])}};
      if (!is_counted) rule = {choices(index)};
    }
    return Problem(std::move(data));
  }

 private:
  /// A rhythm that is not due yet, or that this horizon rules out, joins later.
  bool can_wait(int customer) const {
    const Visits rule = continued_.free(customer).visits;
    const auto* const rhythm = std::get_if<Rhythm>(&rule.rule);
    if (calendar::is_out_of_step(rule, horizon_)) return true;
    return rhythm != nullptr && rule.last_visit && *rule.last_visit + rhythm->gap > rule.end(horizon_) &&
           may_go_without(rule, horizon_);
  }

  /// Gives the first day from `from` on that falls on one of these days of the cycle.
  Day next_due(const Pattern& days, Day from) const {
    const Day today = master_.day_of(from, horizon_);
    const auto next = std::ranges::lower_bound(days, today);
    return from - today + (next != days.end() ? *next : days.front() + master_.days);
  }

  std::vector<Pattern> choices(int index) const {
    const Customer& customer = problem_.customers()[index];
    const Visits& rule = customer.visits;
    const calendar::Past& past = continued_.past(index);
    const Day from = std::max(first_, rule.cycle ? rule.cycle->first_day : rule.first_day);
    const auto is_allowed = [&](const Pattern& days) {
      return check::allows_dates(customer, calendar::unroll(days, rule, master_, horizon_), horizon_, past.before);
    };
    std::optional<Day> last = rule.last_visit;
    if (past.before) last = std::max(last, std::optional(past.before->due));
    if (!past.due_days.empty()) last = past.due_days.back();
    // New days stretch or squeeze one gap, by a week or by half of it at most.
    const auto follows_well = [&](const Pattern& days) {
      const double gap = 1.0 * master_.days / static_cast<double>(days.size());
      const double excess = next_due(days, from) - last.value_or(0) - gap;
      if (!last) return next_due(days, from) <= rule.end(horizon_);
      return (first_ > 0 ? excess : std::abs(excess)) <= std::max<double>(days_in_week, gap / 2);
    };

    std::vector<Pattern> patterns = calendar::cycle_choices(rule, master_, horizon_);
    const Pattern now = calendar::days_of(visits_[index]);
    const bool may_stay = std::ranges::count(patterns, now) > 0 &&
                          (is_allowed(now) || next_due(now, 0) > first_deadline(rule).value_or(limits::plan_days_back));
    const bool is_in_time = prefer(patterns, is_allowed) && prefer(patterns, follows_well);
    if (!is_in_time && last)
      prefer(patterns, [&](const Pattern& days) { return next_due(days, from) < from + days_in_week; });
    if (may_stay && std::ranges::count(patterns, now) == 0) patterns.push_back(now);
    return patterns;
  }

  const Problem& problem_;
  const Horizon& horizon_;
  const Master& master_;
  Day first_;
  check::Continued continued_;
  std::vector<calendar::CycleVisits> visits_;
};

}  // namespace

Problem cycle_problem(const Problem& problem, const OldPlan& old) { return CycleRules(problem, old).run(); }

}  // namespace rondo
