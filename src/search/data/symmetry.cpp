#include "search/data/symmetry.hpp"

namespace rondo::search {
namespace {

bool keeps_calendar(const Calendar& calendar, const DayMap& map, bool keeps_gaps) {
  if (!std::ranges::all_of(calendar.days(), [&](Day day) { return calendar.has(map[day]); })) return false;
  // A past and an end tell the days apart.
  const Visits& visits = calendar.visits();
  if (visits.last_visit || visits.next_visit || visits.is_ongoing()) return false;
  if (calendar.gap_rule()) return keeps_gaps && alike(visits.days, map);
  return std::ranges::all_of(calendar.patterns(), [&](Pattern pattern) {
    for (Day& day : pattern) day = map[day];
    std::ranges::sort(pattern);
    return calendar.allows(pattern);
  });
}

bool is_symmetry(const Instance& instance, const DayMap& map, bool keeps_gaps) {
  for (const Group& group : instance.groups()) {
    if (!alike(group.days, map) || !alike(group.shifts, map)) return false;
  }
  const auto calendar_kept = [&](const Calendar& calendar) { return keeps_calendar(calendar, map, keeps_gaps); };
  const auto tasks_kept = [&](int customer) { return alike(instance.client(customer).tasks, map); };
  return std::ranges::all_of(instance.calendars(), calendar_kept) &&
         std::ranges::all_of(instance.servable(), tasks_kept);
}

}  // namespace

std::vector<DayMap> find_symmetries(const Instance& instance) {
  return find_symmetries(instance.horizon(),
                         [&](const DayMap& map, bool keeps_gaps) { return is_symmetry(instance, map, keeps_gaps); });
}

}  // namespace rondo::search
