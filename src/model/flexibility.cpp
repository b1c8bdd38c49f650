#include "model/flexibility.hpp"

namespace rondo {
namespace {

constexpr int always_accepted = 2;
constexpr int no_neighbour = 2 * limits::days;

int under_half(int gap) { return std::max(0, (gap - 1) / 2); }

/// Gives the days since the due day before, and until the next. Where one is not known, the pattern's shortest gap
/// stands for it.
std::pair<int, int> listed_gaps(const Visits& visits, Day due, std::span<const Day> due_days, const Horizon& horizon) {
  const auto same = std::ranges::lower_bound(due_days, due);
  const auto next = std::ranges::upper_bound(due_days, due);
  const Day own = visits.true_due(due);
  const bool wraps =
      visits.wraps(horizon) && !due_days.empty() && (due_days.size() > 1 || visits.cycle || visits.is_pinned);
  const auto shortest = [&] {
    int gap = visits.last_visit && !due_days.empty() && !visits.owed ? due_days.front() - *visits.last_visit
              : visits.cycle && visits.cycle->days > 0               ? visits.cycle->days
                                                                     : no_neighbour;
    for (std::size_t index = 1; index < due_days.size(); ++index)
      gap = std::min(gap, due_days[index] - visits.true_due(due_days[index - 1]));
    return gap;
  };
  const int before = same != due_days.begin() ? own - visits.true_due(*std::prev(same))
                     : visits.last_visit      ? own - *visits.last_visit
                     : wraps                  ? own - (due_days.back() - horizon.days)
                                              : shortest();
  return {before, next != due_days.end() ? *next - own : wraps ? due_days.front() + horizon.days - own : shortest()};
}

std::pair<int, int> gaps_around(const Visits& visits, Day due, std::span<const Day> due_days, const Horizon& horizon) {
  if (const auto* const rhythm = std::get_if<Rhythm>(&visits.rule)) return {rhythm->gap, rhythm->gap};
  const auto* const rule = std::get_if<GapRule>(&visits.rule);
  if (rule == nullptr) return listed_gaps(visits, due, due_days, horizon);
  const int gap = rule->most == 1 && rule->min_gap == 1 && !rule->max_gap ? no_neighbour : rule->min_gap;
  return {gap, gap};
}

DayRange range_of(MoveLimit limit, int least, const Visits& visits, Day due, std::span<const Day> due_days,
                  const Horizon& horizon) {
  if (limit.is_auto) {
    const auto [before, after] = gaps_around(visits, due, due_days, horizon);
    limit.earlier = std::clamp(under_half(before), least, limit.earlier);
    limit.later = std::clamp(under_half(after), least, limit.later);
  }
  const Day own = visits.true_due(due);
  return {std::max(0, own - limit.earlier), std::min(horizon.days - 1, own + limit.later)};
}

}  // namespace

/// An ongoing rule has no due days to move: it bends its gaps instead, and is late if it must.
DayRange move_range(MoveLimit limit, const Visits& visits, Day due, std::span<const Day> due_days,
                    const Horizon& horizon) {
  return visits.is_ongoing() ? DayRange{due, due} : range_of(limit, 0, visits, due, due_days, horizon);
}

DayRange accepted_range(MoveLimit limit, const Visits& visits, Day due, std::span<const Day> due_days,
                        const Horizon& horizon) {
  return range_of(limit, always_accepted, visits, due, due_days, horizon);
}

int longest_move(MoveLimit limit, const Visits& visits) {
  if (visits.is_ongoing()) return 0;
  const auto* const rhythm = std::get_if<Rhythm>(&visits.rule);
  return limit.is_auto && rhythm != nullptr ? std::clamp(under_half(rhythm->gap), always_accepted, limit.most())
                                            : limit.most();
}

}  // namespace rondo
