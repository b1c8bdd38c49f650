// Coordinates as people and map programs write them.
#pragma once

#include <optional>
#include <string_view>

#include "model/travel.hpp"

namespace rondo::io {

/// "52.09", "52,09", "52.09° N", "52°05'24\"N" or "52 05 24 N". Throws an InputError without a place.
double read_degrees(std::string_view text);

/// "52.09, 5.11" with the latitude first, "POINT (5.11 52.09)", "geo:52.09,5.11", or a link to a map that has such a
/// pair. Nothing for any other text.
std::optional<Point> parse_coordinates(std::string_view text);

}  // namespace rondo::io
