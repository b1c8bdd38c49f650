// Wall-clock time, and when a method has to stop.
#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include "base/units.hpp"

namespace rondo {

using Time = std::chrono::steady_clock::time_point;

inline Time now() { return std::chrono::steady_clock::now(); }

inline double seconds_between(Time from, Time to) { return std::chrono::duration<double>(to - from).count(); }

inline Time after(Time start, double seconds) {
  return start + std::chrono::duration_cast<Time::duration>(std::chrono::duration<double>(seconds));
}

/// A moment, or the user's wish.
struct Deadline {
  std::optional<Time> time = std::nullopt;
  /// Polled from every thread.
  std::function<bool()> cancelled = nullptr;

  bool passed() const { return (time && now() >= *time) || (cancelled && cancelled()); }
  double seconds_left() const { return time ? seconds_between(now(), *time) : infinity; }
  /// After a share of what is left.
  Deadline part(double share) const {
    return {time ? std::optional(after(now(), share * seconds_left())) : std::nullopt, cancelled};
  }
};

}  // namespace rondo
