// Numbers, durations and coordinates as people write them. Each reader throws an InputError without a place.
#pragma once

#include <optional>
#include <string_view>

#include "io/cells/locale.hpp"
#include "model/travel.hpp"

namespace rondo::io {

/// "1 234,5", "1,234.5" or, if `unit` is "kg", "35 kg".
double read_number(const table::Cell& cell, const Locale& locale, std::string_view unit = "");

/// How many minutes "min", "h", "seconds" and the like stand for.
std::optional<double> minutes_in(std::string_view unit);
/// In minutes: "20", "0:20", "20 min", "1h30". A bare number is in `unit`, if that is one of time.
double read_duration(const table::Cell& cell, const Locale& locale, std::string_view unit = "");

/// "52.09", "52,09", "52.09° N" or "52°05'24\"N".
double read_degrees(std::string_view text);
/// "52.09, 5.11", latitude first; nothing if the text is not two numbers.
std::optional<Point> parse_coordinates(std::string_view text);

/// "yes", "x", "0" and the like; nothing for other text.
std::optional<bool> parse_flag(std::string_view text);

}  // namespace rondo::io
