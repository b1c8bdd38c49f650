// Picks the best of a route's ways to treat its driver's break.
#pragma once

#include <cmath>
#include <utility>

#include "search/cost/shift.hpp"

namespace rondo::search {

/// In the order of preference: where it costs nothing, a driver would rather start on time and pause than start late.
enum class BreakWay : std::uint8_t { none, back_before, taking, leaving_after };

struct RouteTiming {
  DurationSegment time;
  /// Waiting, where that is forbidden.
  double idle = 0;
  BreakWay way = BreakWay::none;
  /// For `taking`, this is the position of the stop before which the driver takes the break.
  int break_gap = 0;
};

/// `busy` is the sum of driving, service and any break.
inline double forbidden_waiting(const Shift& shift, const DurationSegment& time, double busy) {
  return shift.no_waiting ? beyond(time.duration, busy) : 0;
}

inline double time_excess(const Shift& shift, double duration, double warp) {
  return beyond(warp, 0) + beyond(duration, shift.max_duration);
}

class BreakChoice {
 public:
  /// `plain` and `busy` are of the route without a break.
  BreakChoice(const Shift& shift, const DurationSegment& plain, double busy)
      : shift_(shift),
        break_(*shift.driver_break),
        busy_(busy),
        least_duration_(std::max(plain.duration, busy + break_.duration)),
        least_excess_(time_excess(shift, least_duration_, plain.warp)) {
    offer(break_.back_before(plain), BreakWay::back_before);
    settled_ = best_.time.warp + best_.idle == 0 && best_.time.duration == plain.duration;
    offer(break_.leaving_after(plain), BreakWay::leaving_after);
    is_owed_ = excess_ > least_excess_ + break_.duration;
  }

  /// Whether no further gap can make the route shorter or less late.
  bool settled() const { return settled_; }
  /// Whether avoiding the break is so much worse than taking it that an insertion will not change that.
  bool is_owed() const { return is_owed_; }
  /// Whether the stops after a gap can wait for the break.
  bool may_precede(const DurationSegment& tail) const { return break_.opens + break_.duration <= tail.latest; }

  void try_gap(int gap, const DurationSegment& head, double drive, const DurationSegment& tail) {
    const double too_late = std::max(0.0, head.earliest + head.elapsed() - break_.closes);
    const double too_early = std::max(0.0, break_.opens + break_.duration - tail.latest);
    const double least_warp = head.warp + tail.warp + too_late + too_early;
    if (time_excess(shift_, least_duration_, least_warp) > excess_ + tolerance) return;
    offer(break_.merge_with_break(head, drive, tail), BreakWay::taking, gap);
    settled_ = best_.way == BreakWay::taking && best_.time.duration <= least_duration_ + noise &&
               excess_ <= least_excess_ + noise;
  }

  const RouteTiming& best() const { return best_; }

 private:
  void offer(const DurationSegment& time, BreakWay way, int gap = 0) {
    const double idle = forbidden_waiting(shift_, time, busy_ + (way == BreakWay::taking ? break_.duration : 0));
    const double excess = time_excess(shift_, time.duration, time.warp + idle);
    if (!is_better(excess, time.duration, way, gap)) return;
    excess_ = excess;
    best_ = {time, idle, way, gap};
  }

  /// Ways are often equally good. The last digits, which differ with the order of summing, must not decide between
  /// them.
  bool is_better(double excess, double duration, BreakWay way, int gap) const {
    if ((excess > 0) != (excess_ > 0) || std::abs(excess - excess_) > noise) return excess < excess_;
    const bool is_as_long = std::abs(duration - best_.time.duration) <= noise;
    if (!is_as_long && (shift_.per_minute > 0 || shift_.saves_minutes || way == best_.way))
      return duration < best_.time.duration;
    return std::pair(way, gap) < std::pair(best_.way, best_.break_gap);
  }

  static constexpr double noise = 1e-8;

  const Shift& shift_;
  const BreakTimes& break_;
  double busy_;
  /// No gap does better than these.
  double least_duration_;
  double least_excess_;
  double excess_ = infinity;
  RouteTiming best_;
  bool settled_ = false;
  bool is_owed_ = false;
};

}  // namespace rondo::search
