// The three ways in which a route's timing can meet a driver's break.
#pragma once

#include "model/problem.hpp"
#include "routing/duration_segment.hpp"

namespace rondo {

struct BreakTimes {
  /// A route that leaves exactly when the window opens still owes the break.
  static constexpr double margin = 0.01;

  explicit BreakTimes(const Break& driver_break)
      : duration(driver_break.duration.value()),
        opens(driver_break.window.from.value()),
        closes(driver_break.window.to.value()) {}

  /// The break may start anywhere on the drive. So the stop before must end before the window closes, and only what is
  /// left of the drive when it opens can follow the break.
  DurationSegment merge_with_break(const DurationSegment& first, double drive, const DurationSegment& second) const {
    return merge(merge(back_before(first), drive, {.duration = duration, .earliest = opens}), 0, second);
  }
  DurationSegment back_before(const DurationSegment& route) const { return merge(route, 0, {.latest = closes}); }
  DurationSegment leaving_after(const DurationSegment& route) const {
    return merge({.earliest = opens + margin}, 0, route);
  }

  double duration;
  double opens;
  double closes;
};

}  // namespace rondo
