#include "model/workload.hpp"

#include <numeric>

namespace rondo {
namespace {

/// What a day without limits counts as.
constexpr double whole_day = 24 * 60;

Workload idle(const Problem& problem) {
  return {std::vector<double>(problem.vehicles().size()), std::vector<double>(problem.horizon().days)};
}

double total_of(const Workload& workload) {
  return std::accumulate(workload.by_day.begin(), workload.by_day.end(), 0.0);
}

}  // namespace

Minutes working_time(const VehicleEntry& entry, Day day) {
  const Window shift = entry.shift.on(day);
  return entry.days[day] ? std::min(shift.to - shift.from, entry.max_duration) : Minutes(0);
}

Workload workload(const Problem& problem, std::span<const PlannedRoute> routes) {
  Workload used = idle(problem);
  for (const PlannedRoute& route : routes) {
    const double minutes = (route.back.value() - route.departure).value();
    used.by_vehicle[problem.find_vehicle(route.vehicle).value()] += minutes;
    used.by_day[route.day] += minutes;
  }
  return used;
}

Workload even_shares(const Problem& problem, const Workload& used) {
  Workload shares = idle(problem);
  for (int vehicle = 0; vehicle < std::ssize(shares.by_vehicle); ++vehicle) {
    const bool stays_unused = problem.rules().fewest_vehicles || problem.entry_of(vehicle).rates.per_horizon > Cost(0);
    if (stays_unused && used.by_vehicle[vehicle] == 0) continue;
    const VehicleEntry& entry = problem.entry_of(vehicle);
    const Horizon& horizon = problem.horizon();
    const auto longest = [&](Day day) {
      const double limit = working_time(entry, day).value();
      return limit < infinity ? limit : whole_day;
    };
    std::vector<double> weeks(horizon.week(horizon.days - 1) + 1);
    for (Day day = 0; day < horizon.days; ++day) weeks[horizon.week(day)] += longest(day);
    for (Day day = 0; day < horizon.days; ++day) {
      const double allowed = entry.weekly_allowance(horizon, day).value();
      const double minutes =
          longest(day) * (allowed < weeks[horizon.week(day)] ? allowed / weeks[horizon.week(day)] : 1);
      shares.by_vehicle[vehicle] += minutes;
      shares.by_day[day] += minutes;
    }
  }
  const double scale = total_of(used) / std::max(total_of(shares), 1e-9);
  for (std::vector<double>* list : {&shares.by_vehicle, &shares.by_day}) {
    for (double& share : *list) share *= scale;
  }
  return shares;
}

}  // namespace rondo
