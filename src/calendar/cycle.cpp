#include "calendar/cycle.hpp"

#include <algorithm>
#include <numeric>

namespace rondo::calendar {

std::vector<CycleVisits> cycle_visits(const Problem& problem, const Master& master) {
  std::vector<CycleVisits> visits(problem.customers().size());
  const auto add = [&](const std::string& id, Day day, const std::string& vehicle) {
    if (const std::optional<int> customer = problem.find_customer(id)) visits[*customer].push_back({day, vehicle});
  };
  for (const PlannedRoute& route : master.routes) {
    for (const PlannedStop& stop : route.stops) add(stop.id, route.day, route.vehicle);
  }
  for (const auto& [id, day] : master.lost) add(id, day, "");
  for (CycleVisits& own : visits) std::ranges::stable_sort(own, {}, &CycleVisit::day);
  return visits;
}

Pattern days_of(const CycleVisits& visits) {
  Pattern days(visits.size());
  std::ranges::transform(visits, days.begin(), &CycleVisit::day);
  return days;
}

int period_of(const Visits& visits) {
  if (const auto* const rhythm = std::get_if<Rhythm>(&visits.rule)) return std::lcm(rhythm->gap, days_in_week);
  return visits.cycle ? visits.cycle->days : 0;
}

bool is_out_of_step(const Visits& visits, const Horizon& horizon) {
  const auto* const rhythm = std::get_if<Rhythm>(&visits.rule);
  return rhythm != nullptr && visits.wraps(horizon) && horizon.days % rhythm->gap != 0;
}

std::vector<Pattern> cycle_choices(const Visits& visits, const Master& master, const Horizon& horizon) {
  std::vector<Pattern> choices;
  const auto add = [&](auto is_due) {
    Pattern& days = choices.emplace_back();
    for (Day day = 0; day < master.days; ++day) {
      if (is_due(day)) days.push_back(day);
    }
  };
  if (const auto* const rhythm = std::get_if<Rhythm>(&visits.rule)) {
    for (int phase = 0; phase < rhythm->gap; ++phase) add([&](Day day) { return day % rhythm->gap == phase; });
    const Horizon own{master.days, master.start};
    std::erase_if(choices, [&](const Pattern& days) {
      return std::ranges::any_of(days, [&](Day day) { return !visits.weekdays[own.weekday(day)]; });
    });
    return choices;
  }
  const Cycle& cycle = visits.cycle.value();
  const Day monday = cycle.follows_master ? -Horizon{master.days, master.start}.weekday(0)
                                          : master.day_of(-horizon.weekday(0), horizon);
  for (const DaySet& choice : cycle.choices) add([&](Day day) { return choice[modulo(day - monday, cycle.days)]; });
  return choices;
}

bool is_counted(const Visits& visits) {
  const auto* const gaps = std::get_if<GapRule>(&visits.rule);
  return gaps != nullptr && gaps->most > 1 && !gaps->ongoing;
}

bool keeps_rhythm(const Visits& visits, const Pattern& cycle_days, const Master& master, const Horizon& horizon) {
  const int period = period_of(visits);
  if (period == 0 || master.days % period != 0) return is_counted(visits);
  const auto* const rhythm = std::get_if<Rhythm>(&visits.rule);
  if (rhythm == nullptr) return std::ranges::count(cycle_choices(visits, master, horizon), cycle_days) > 0;
  const Horizon own{master.days, master.start};
  int visit = 0;
  return std::ssize(cycle_days) * rhythm->gap == master.days && std::ranges::all_of(cycle_days, [&](Day day) {
           return day == cycle_days.front() + rhythm->gap * visit++ && visits.weekdays[own.weekday(day)];
         });
}

Pattern unroll(const Pattern& cycle_days, const Visits& visits, const Master& master, const Horizon& horizon) {
  Pattern days;
  for (Day start = -master.day_of(0, horizon); start < horizon.days; start += master.days) {
    for (const Day own : cycle_days) {
      const Day day = start + own;
      if (day >= 0 && day < horizon.days && visits.is_in_service(day)) days.push_back(day);
    }
  }
  return days;
}

void take_phase(const Master& master, const Horizon& horizon, Visits& visits) {
  if (!visits.cycle || !visits.cycle->follows_master) return;
  const Master own{master.start, visits.cycle->days};
  std::vector<Pattern> patterns = cycle_choices(visits, own, horizon);
  for (Pattern& pattern : patterns) pattern = unroll(pattern, visits, own, horizon);
  visits.rule = std::move(patterns);
}

}  // namespace rondo::calendar
