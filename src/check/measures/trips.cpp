#include "check/measures/trips.hpp"

#include <algorithm>
#include <set>

namespace rondo::check {

TripCounts::TripCounts(std::span<const PlannedRoute> routes) {
  // A trip goes on after a night away, unless the day has ended with a transfer.
  std::set<std::pair<Day, std::string_view>> loaded_mornings;
  for (const PlannedRoute& route : routes) {
    const auto calls = [](const PlannedStop& stop) { return stop.kind != StopKind::driver_break; };
    const auto last = std::find_if(route.stops.rbegin(), route.stops.rend(), calls);
    if (route.overnight && (last == route.stops.rend() || last->kind == StopKind::customer))
      loaded_mornings.emplace(route.day + 1, route.vehicle);
  }
  for (const PlannedRoute& route : routes) {
    std::optional<StopKind> last;
    const bool goes_on = loaded_mornings.contains({route.day, route.vehicle});
    for (const PlannedStop& stop : route.stops) {
      if (stop.kind == StopKind::driver_break) continue;
      if (stop.kind == StopKind::customer && (last ? last != StopKind::customer : !goes_on)) ++trips;
      if (stop.kind == StopKind::reload) ++reloads;
      if (stop.kind == StopKind::supply && last) ++(last == StopKind::wait ? station_moves : direct_moves);
      last = stop.kind;
    }
  }
}

}  // namespace rondo::check
