// What may become of a visit that its due day or its usual driver cannot take.
#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "base/units.hpp"
#include "model/visits.hpp"

namespace rondo {

/// A visit may be made up to so many days before or after its due day.
struct MoveLimit {
  int earlier = 0;
  int later = 0;
  /// It also stays less than half way to the due days around it, and takes the nearest day that has room.
  bool is_auto = false;

  static constexpr MoveLimit automatic() { return {14, 14, true}; }
  int most() const { return std::max(earlier, later); }
};

struct Flexibility {
  MoveLimit move_visits = {};
  bool skip_visits = false;
  /// It may go to a driver whom `same_driver` or `vehicles` rules out.
  bool stand_ins = false;
  /// A visit that is moved or covered is skipped instead if it adds more to the cost.
  std::optional<Cost> cover_limit = std::nullopt;

  bool may_move() const { return move_visits.most() > 0; }
  bool any() const { return may_move() || skip_visits || stand_ins; }
};

/// Both ends belong to it.
struct DayRange {
  Day first = 0;
  Day last = 0;

  bool has(Day day) const { return day >= first && day <= last; }
};

/// The days of the horizon to which Rondo may move a visit that is due on one of the `due_days`, which ascend.
DayRange move_range(MoveLimit limit, const Visits& visits, Day due, std::span<const Day> due_days,
                    const Horizon& horizon);

/// The days to which a given plan may have moved it. `auto` always accepts two days either way, since stored plans of
/// customer lists have such moves.
DayRange accepted_range(MoveLimit limit, const Visits& visits, Day due, std::span<const Day> due_days,
                        const Horizon& horizon);

/// No visit under this rule is moved by more days.
int longest_move(MoveLimit limit, const Visits& visits);

}  // namespace rondo
