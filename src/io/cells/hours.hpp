// Times of day and opening hours as people write them. Each reader throws an InputError without a place.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "base/units.hpp"
#include "table/table.hpp"

namespace rondo::io {

/// "8:00", "8.30", "8h30", "0830", "5 pm", or a number of hours up to 24.
Minutes read_clock(const table::Cell& cell);
/// "07:30-16:30", "9-5", "22:00-06:00".
Window read_span(std::string_view text);

struct Hours {
  /// On the weekdays without their own. None means closed.
  std::vector<Window> usual;
  std::array<std::optional<std::vector<Window>>, 7> weekdays;
};

/// "8:00-12:00 13:30-17:00", "Mon-Fri 9-17; Sat 9-12", "before 11:00", "closed", "24h".
Hours read_hours(std::string_view text);

}  // namespace rondo::io
