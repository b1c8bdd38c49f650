// The projections in which map programs most often export.
#pragma once

#include <optional>
#include <string_view>

#include "model/travel.hpp"

namespace rondo::io {

/// Gives a point of the system with this name, such as "EPSG:3857", in degrees. It knows degrees, Web Mercator and the
/// zones of UTM, and gives nothing for any other.
std::optional<Point> in_degrees(Point point, std::string_view system);

}  // namespace rondo::io
