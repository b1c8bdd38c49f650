#include "planner/changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace rondo {
namespace {

using Visited = Roster::mapped_type;

std::string days_in(const Visited& visits) {
  std::vector<Day> days(visits.size());
  std::ranges::transform(visits, days.begin(), [](const auto& visit) { return visit.first + 1; });
  return fmt::format("day{} {}", days.size() > 1 ? "s" : "", fmt::join(days, ", "));
}

std::set<std::string> drivers_in(const Visited& visits) {
  std::set<std::string> drivers;
  for (const auto& [day, vehicle] : visits) drivers.insert(vehicle);
  return drivers;
}

std::string describe(const Visited& visits) {
  return fmt::format("{} by {}", days_in(visits), fmt::join(drivers_in(visits), ", "));
}

void compare(const std::string& id, const Visited& before, const Visited& after, std::vector<Change>& changes) {
  if (days_in(before) != days_in(after))
    changes.push_back({id, "days", fmt::format("{} instead of {}", days_in(after), days_in(before))});
  const std::set<std::string> known = drivers_in(before);
  Visited others;
  for (const auto& [day, vehicle] : after) {
    if (before.contains(day) ? before.at(day) != vehicle : !known.contains(vehicle)) others.emplace(day, vehicle);
  }
  if (!others.empty())
    changes.push_back({id, "driver", fmt::format("{}; it had {}", describe(others), fmt::join(known, ", "))});
}

}  // namespace

Roster roster_of(std::span<const PlannedRoute> routes) {
  Roster roster;
  for (const PlannedRoute& route : routes) {
    for (const PlannedStop& stop : route.stops) {
      if (stop.kind == StopKind::customer) roster[stop.id][route.day] = route.vehicle;
    }
  }
  return roster;
}

std::vector<Change> list_changes(const Problem& problem, const Roster& before, const Roster& after) {
  std::vector<Change> changes;
  for (const Customer& customer : problem.customers()) {
    const auto old = before.find(customer.id);
    const auto now = after.find(customer.id);
    if (old != before.end() && now != after.end()) {
      compare(customer.id, old->second, now->second, changes);
    } else if (old != before.end()) {
      changes.push_back({customer.id, "left_out", "it had " + describe(old->second)});
    } else if (now != after.end()) {
      changes.push_back({customer.id, "added", describe(now->second)});
    }
  }
  for (const auto& [id, visits] : before) {
    if (!problem.find_customer(id))
      changes.push_back({id, "removed", "is not in the problem; it had " + describe(visits)});
  }
  return changes;
}

}  // namespace rondo
