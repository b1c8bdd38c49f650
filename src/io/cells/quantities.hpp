// Numbers, durations and loads as people write them. Each reader throws an InputError without a place.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/cells/locale.hpp"
#include "io/cells/places.hpp"
#include "io/words/units.hpp"

namespace rondo::io {

/// "1 234,5", "1,234.5" or, if `unit` is "kg", "35 kg" and "0.035 t".
double read_number(const table::Cell& cell, const Locale& locale, std::string_view unit = "");

struct Amount {
  double number = 0;
  /// Rondo's name for it, or the user's if Rondo has none. It is empty for a bare number.
  std::string unit;
};

/// "20", "20 kg", "850 kg, 5400 l" or "kg=850, l=5400".
std::vector<Amount> read_amounts(const table::Cell& cell, const Locale& locale);
/// The same unit has the same name in every sheet and flag.
std::string load_unit_name(std::string_view unit);

/// In kilometres. A bare number is in `unit`, if that is one of length.
double read_length(const table::Cell& cell, const Locale& locale, std::string_view unit = "");

/// How many minutes "min", "h", "seconds" and the like stand for.
std::optional<double> minutes_in(std::string_view unit);
/// In minutes: "20", "0:20", "20 min", "1h30". A bare number is in `unit`, if that is one of time.
double read_duration(const table::Cell& cell, const Locale& locale, std::string_view unit = "");

/// "yes", "x", "0" and the like, in any language; nothing for other text.
std::optional<bool> parse_flag(std::string_view text);

}  // namespace rondo::io
