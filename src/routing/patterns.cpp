#include "routing/patterns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"

namespace rondo {
namespace {

/// Also counts the beginnings that lead nowhere.
constexpr int most_tries = 200 * limits::patterns;

struct GapLister {
  /// Returns false once there are too many.
  bool extend() {
    const int visits = static_cast<int>(pattern.size());
    const int most_gap = rule.max_gap.value_or(horizon.days);
    const int last_gap = visits == 0 ? 0 : pattern.front() + horizon.days - pattern.back();
    if (visits >= rule.least && (!horizon.cyclic || (last_gap >= rule.min_gap && last_gap <= most_gap)))
      patterns.push_back(pattern);
    if (++tries > most_tries || std::ssize(patterns) > limits::patterns) return false;
    if (visits == rule.most) return true;
    const Day first = visits == 0 ? 0 : pattern.back() + rule.min_gap;
    const Day latest = horizon.days - 1 - std::max(0, rule.least - visits - 1) * rule.min_gap;
    for (Day day = first; day <= (visits == 0 ? latest : std::min(latest, pattern.back() + most_gap)); ++day) {
      if (!days[day]) continue;
      pattern.push_back(day);
      if (!extend()) return false;
      pattern.pop_back();
    }
    return true;
  }

  const GapRule& rule;
  const DaySet& days;
  const Horizon& horizon;
  Pattern pattern = {};
  std::vector<Pattern> patterns = {};
  int tries = 0;
};

}  // namespace

std::vector<Pattern> all_patterns(const Customer& customer, const DaySet& days, const Horizon& horizon) {
  const DaySet allowed = days & customer.visits.days;
  if (auto listed = list_patterns({customer.visits.rule, allowed}, horizon)) {
    std::ranges::sort(*listed);
    listed->erase(std::unique(listed->begin(), listed->end()), listed->end());
    return std::move(*listed);
  }
  GapLister lister{std::get<GapRule>(customer.visits.rule), allowed, horizon};
  if (lister.extend()) return std::move(lister.patterns);
  throw InputError(
      fmt::format("customer \"{}\"", customer.id),
      fmt::format("has more than {} patterns, too many for this method to list; use --method exact or search",
                  limits::patterns));
}

}  // namespace rondo
