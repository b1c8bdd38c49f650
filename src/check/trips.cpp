#include "check/trips.hpp"

namespace rondo::check {

TripCounts::TripCounts(std::span<const PlannedRoute> routes) {
  for (const PlannedRoute& route : routes) {
    std::optional<StopKind> last;
    for (const PlannedStop& stop : route.stops) {
      if (stop.kind == StopKind::driver_break) continue;
      if (stop.kind == StopKind::customer && last != StopKind::customer) ++trips;
      if (stop.kind == StopKind::reload) ++reloads;
      if (stop.kind == StopKind::supply && last) ++(last == StopKind::wait ? station_moves : direct_moves);
      last = stop.kind;
    }
  }
}

}  // namespace rondo::check
