// On which days a customer may be visited, and how many days' load each visit then carries.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "model/horizon.hpp"

namespace rondo {

/// The days of all visits to one customer, ascending.
using Pattern = std::vector<Day>;

/// A number of visits, with bounds on the days from each to the next.
struct GapRule {
  int least = 1;
  int most = 1;
  int min_gap = 1;
  std::optional<int> max_gap;
  /// As many visits as the gaps need: `least` is 0 and `most` is `limits::days`. Then `max_gap` also binds at both ends
  /// of the service.
  bool ongoing = false;
  bool operator==(const GapRule&) const = default;
};

/// Visits exactly `gap` days apart for as long as the service lasts.
struct Rhythm {
  int gap = 1;
  /// After a last visit, the first one is due within so many days of a whole gap.
  std::optional<int> leeway = std::nullopt;

  int days_of_leeway() const { return leeway.value_or(std::max(3, gap / 4)); }
  bool operator==(const Rhythm&) const = default;
};

/// A pattern, and the day on which the visit before it was due.
struct Sequel {
  std::optional<Day> before = std::nullopt;
  Pattern days = {};

  auto operator<=>(const Sequel&) const = default;
};

/// How listed patterns go on beyond the horizon.
struct Cycle {
  /// They repeat after so many days, which are whole weeks. It is 0 if they follow the months, or have phases.
  int days = 0;
  /// Each is the days of one pattern, counted from the Monday of the horizon's first week.
  std::vector<DaySet> choices = {};
  /// They count from the first week of the master rounds instead, as the weeks A and B do.
  bool follows_master = false;
  /// The service starts and ends on these days.
  Day first_day = 0;
  Day last_day = limits::days - 1;
  /// With phases, these say which of the patterns goes on from a last visit. Some may have no days.
  std::vector<Sequel> sequels = {};

  bool operator==(const Cycle&) const = default;
};

struct Visits {
  std::variant<GapRule, Rhythm, std::vector<Pattern>> rule;
  /// No visit is due outside these days.
  DaySet days = every_day();
  /// The service starts and ends on these days. `days` has none outside them.
  Day first_day = 0;
  Day last_day = limits::days - 1;
  /// The day on which the visit before the first was due. Gaps count from it. In a file it is before day 0.
  std::optional<Day> last_visit = std::nullopt;
  /// Built-up loads count from this day instead, if that visit was moved or skipped.
  std::optional<Day> last_made = std::nullopt;
  /// The day of the visit after the last. Only what is left of a repeating plan after a freeze has one.
  std::optional<Day> next_visit = std::nullopt;
  /// Its loads count round the cycle although its rule does not. That is so for a rhythm that starts late after a
  /// freeze.
  bool loads_wrap = false;
  /// The master rounds have chosen its one pattern, so each of its visits stands or falls alone.
  bool is_pinned = false;
  /// The weekdays that `days` allows in an ordinary week.
  Weekdays weekdays = Weekdays().set();
  /// A visit that was due on this day before the horizon is still to be made. Day 0 stands for it in the pattern.
  std::optional<Day> owed = std::nullopt;
  /// Listed patterns have one if they recur, and the horizon has a date.
  std::optional<Cycle> cycle = std::nullopt;

  /// Gives the day on which a visit of its pattern was really due.
  Day true_due(Day due) const { return due == 0 ? owed.value_or(0) : due; }
  /// This is the reverse.
  Day due_in_pattern(Day due) const { return due == owed ? 0 : due; }
  bool is_in_service(Day day) const {
    return cycle ? day >= cycle->first_day && day <= cycle->last_day : day >= first_day && day <= last_day;
  }
  bool is_ongoing() const { return std::holds_alternative<GapRule>(rule) && std::get<GapRule>(rule).ongoing; }
  /// Whether it is a rhythm that starts after the horizon does, or ends before it.
  bool is_bounded(const Horizon& horizon) const {
    return std::holds_alternative<Rhythm>(rule) && (first_day > 0 || last_day < horizon.days - 1);
  }
  /// Whether the step from the last visit round to the first is a gap too.
  bool wraps(const Horizon& horizon) const {
    return horizon.cyclic && !last_visit && !next_visit && !is_ongoing() && !is_bounded(horizon);
  }
  /// The last day of the service within the horizon.
  Day end(const Horizon& horizon) const { return std::min(last_day, horizon.days - 1); }
  /// The same rule, on those of its days that are among these.
  Visits within(const DaySet& possible) const {
    Visits result = *this;
    result.days &= possible;
    return result;
  }

  bool operator==(const Visits&) const = default;
};

struct VisitsHash {
  std::size_t operator()(const Visits& visits) const;
};

/// What a customer's demand is counted per.
enum class LoadBasis : std::uint8_t { per_visit, days_until_next, days_since_last };

/// The days from which the first visit's load counts and up to which the last visit's does, unless the plan wraps.
struct LoadEnds {
  /// These are the ends of a customer without a past.
  LoadEnds(const Horizon& horizon) : days(horizon.days), wraps(horizon.cyclic), after(horizon.days) {}
  LoadEnds(const Visits& visits, const Horizon& horizon)
      : days(horizon.days),
        wraps(visits.loads_wrap || visits.wraps(horizon)),
        before(visits.last_made.value_or(visits.last_visit.value_or(-1))),
        after(visits.next_visit.value_or(horizon.days)) {}

  int days;
  bool wraps;
  Day before = -1;
  Day after;
};

/// For how many days the `visit`-th visit of `pattern` carries a daily load. It is 1 for a load per visit.
int load_span(LoadBasis basis, std::span<const Day> pattern, int visit, const LoadEnds& ends);

/// The last day on which the first visit is in time, for a rule that allows it to be late.
std::optional<Day> first_deadline(const Visits& visits);

/// Whether the rule is also kept without any visit in the horizon.
bool may_go_without(const Visits& visits, const Horizon& horizon);

/// The allowed patterns that are not empty, with those whose first visit is late. It gives nothing for a gap rule with
/// several visits, which may have billions.
std::optional<std::vector<Pattern>> list_patterns(const Visits& visits, const Horizon& horizon);

}  // namespace rondo
