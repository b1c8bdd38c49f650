// Frequencies that change with the season, or as a course of visits goes on.
#pragma once

#include "io/cells/frequency.hpp"
#include "io/words/date_rule.hpp"

namespace rondo::io {

struct Phase {
  /// Without one, the phase has a single visit.
  std::optional<Frequency> rate;
  DateRule when = {};
  std::optional<Date> from = std::nullopt;
  std::optional<Date> until = std::nullopt;
  /// It ends after so many days or visits, unless that is 0.
  int days = 0;
  int visits = 0;
  /// It starts when the one before has ended.
  bool follows = false;

  bool operator==(const Phase&) const = default;
};

struct Schedule {
  std::vector<Phase> phases;
  /// What was passed over, to follow the quoted cell in a warning.
  std::string doubt = {};

  /// Whether it is one frequency, or one visit, and no more.
  bool is_plain() const { return phases.size() == 1 && phases.front() == Phase{phases.front().rate}; }
  bool operator==(const Schedule& other) const { return phases == other.phases; }
};

/// A frequency, or "weekly Apr-Oct; monthly Nov-Mar", "3x per week for 2 weeks, then weekly", a nurse's "2wk3 1wk4" or
/// a calendar's "FREQ=WEEKLY;BYDAY=MO". Throws an InputError without a place.
Schedule read_schedule(std::string_view text, std::string_view unit, int language = 0);

/// English words that read back as this schedule.
std::string schedule_text(const Schedule& schedule);

}  // namespace rondo::io
