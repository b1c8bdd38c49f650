// Times of day, and the spans between them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/units.hpp"
#include "io/words/scanner.hpp"

namespace rondo::io {

inline constexpr double hour = 60;

struct Clock {
  double minutes = 0;
  /// Whether it could be on a twelve-hour clock: no am or pm, and no leading zero.
  bool loose = false;
  bool has_minutes = false;
  bool is_pm = false;
};

std::optional<Clock> scan_clock(Scanner& scanner);

/// Reads the spans of one cell, and notes what is doubtful about them.
class SpanReader {
 public:
  /// If it `wraps`, any end before its start lies on the next day. Otherwise only the ends of a usual night do.
  explicit SpanReader(Scanner& scanner, bool wraps = false) : scanner_(scanner), wraps_(wraps) {}

  /// `after` is the end of the day's span before, if any.
  std::optional<Window> span(double after);
  /// The hours of one day, or nothing if something else comes next.
  std::optional<std::vector<Window>> day();

  std::string doubt;

 private:
  std::optional<Window> pause();
  std::optional<Window> join(Clock from, Clock to);
  Window settle_early(Window window, const Clock& from);

  Scanner& scanner_;
  bool wraps_;
};

/// The parts of the windows that lie outside the pause.
std::vector<Window> without(const std::vector<Window>& windows, Window pause);

}  // namespace rondo::io
