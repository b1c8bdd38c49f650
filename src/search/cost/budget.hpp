// An amount of search, in steps, in time or in both.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "base/clock.hpp"

namespace rondo::search {

/// Ends at whichever limit comes first. At least one is set.
struct Budget {
  /// This is a guess at one thread's speed on a mid-sized problem.
  static constexpr int usual_steps_per_second = 50'000;
  /// With both limits, the clock adds to the progress only after this share of the time.
  static constexpr double clock_counts_from = 0.75;

  std::optional<std::int64_t> steps;
  std::optional<Time> deadline;

  bool overdue() const { return deadline && now() >= *deadline; }
  bool spent() const { return steps == 0 || overdue(); }
  double expected_steps(int threads) const {
    return steps ? static_cast<double>(*steps)
                 : usual_steps_per_second * threads * std::max(0.0, seconds_between(now(), *deadline));
  }
  /// A share of what is left.
  Budget part(double share) const {
    return {steps ? std::optional(static_cast<std::int64_t>(share * static_cast<double>(*steps))) : std::nullopt,
            deadline ? std::optional(after(now(), share * seconds_between(now(), *deadline))) : std::nullopt};
  }

  /// Gives the budget of one of several equal tasks, which so many threads take in their order.
  Budget turn(int task, int tasks, int threads) const {
    const int waves_left = (tasks - task - 1) / threads + 1;
    return steps ? Budget{*steps / tasks, deadline} : part(1.0 / waves_left);
  }

  /// From 0 to 1. With both limits the clock counts only once it is far ahead, so that a run which is not cut
  /// short can be repeated, and one which is still ends cold.
  double progress(Time start, std::int64_t taken) const {
    const double by_steps =
        steps ? static_cast<double>(taken) / static_cast<double>(std::max<std::int64_t>(*steps, 1)) : 0;
    if (!deadline) return by_steps;
    const double by_time = seconds_between(start, now()) / std::max(1e-9, seconds_between(start, *deadline));
    return std::min(1.0, steps ? std::max(by_steps, (by_time - clock_counts_from) / (1 - clock_counts_from)) : by_time);
  }
};

}  // namespace rondo::search
