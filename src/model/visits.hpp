// On which days a customer may be visited, and how many days' load each visit then carries.
#pragma once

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
  bool operator==(const GapRule&) const = default;
};

/// Visits exactly `gap` days apart throughout the horizon.
struct Rhythm {
  int gap = 1;
  bool operator==(const Rhythm&) const = default;
};

struct Visits {
  std::variant<GapRule, Rhythm, std::vector<Pattern>> rule;
  /// No visit falls outside these days.
  DaySet days = every_day();
  bool operator==(const Visits&) const = default;
};

struct VisitsHash {
  std::size_t operator()(const Visits& visits) const;
};

/// What a customer's demand is counted per.
enum class LoadBasis : std::uint8_t { per_visit, days_until_next, days_since_last };

/// How many times its demand the `visit`-th visit of `pattern` carries.
int load_span(LoadBasis basis, std::span<const Day> pattern, int visit, const Horizon& horizon);

/// The allowed patterns; nothing for a gap rule with several visits, which may have billions.
std::optional<std::vector<Pattern>> list_patterns(const Visits& visits, const Horizon& horizon);

}  // namespace rondo
