// A place for a visit, and its price.
#pragma once

#include <optional>

#include "search/route/route.hpp"

namespace rondo::search {

enum class Side : std::uint8_t { before, after };

/// A reload that comes with a new visit.
struct Reload {
  Visit reload_point;
  Side side = Side::after;
};

struct Placement {
  /// The change in the plan's price; infinity if there is no place.
  double price = infinity;
  RouteId route = no_route;
  int position = 0;
  Visit visit;
  std::optional<Reload> reload = std::nullopt;

  /// Once the visit is in.
  int reload_position() const { return position + (reload->side == Side::after ? 1 : 0); }
};

/// Keeps sums and products of prices finite in single precision.
inline constexpr double float_ceiling = 1e24;

inline Probe probe_for(const Instance& instance, const Stop& stop) {
  const bool bans_waiting = instance.problem().rules().no_waiting && !instance.has_breaks() && !instance.is_zoned();
  return {.place = stop.place,
          .clock = instance.has_windows() ? (bans_waiting ? Clock::no_waiting : Clock::windows)
                   : instance.timed()     ? Clock::duration
                                          : Clock::ignored,
          .opens = static_cast<float>(stop.service.earliest),
          .closes = static_cast<float>(stop.service.latest),
          .service = static_cast<float>(stop.service.duration)};
}

}  // namespace rondo::search
