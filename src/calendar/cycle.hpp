// Lays the master rounds over a horizon, and says which days of their cycle a visit rule allows.
#pragma once

#include <optional>
#include <vector>

#include "model/problem.hpp"

namespace rondo::calendar {

/// A visit that is due in each cycle.
struct CycleVisit {
  Day day = 0;
  /// It is empty if the cycle has no room for the visit.
  std::string vehicle;

  bool operator==(const CycleVisit&) const = default;
};

/// They ascend by day.
using CycleVisits = std::vector<CycleVisit>;

/// By customer. Whoever the problem lacks is passed over.
std::vector<CycleVisits> cycle_visits(const Problem& problem, const Master& master);
Pattern days_of(const CycleVisits& visits);

/// The whole weeks after which the rule repeats by itself, in days. It is 0 for a rule that does not.
int period_of(const Visits& visits);

/// Whether it is a rhythm that cannot come round to its first visit, since it does not divide a plan that repeats.
bool is_out_of_step(const Visits& visits, const Horizon& horizon);

/// The patterns of the master's cycle that keep a rule whose period divides it.
std::vector<Pattern> cycle_choices(const Visits& visits, const Master& master, const Horizon& horizon);

/// Whether it is a number of visits from 2, which repeats with the plan and not by itself.
bool is_counted(const Visits& visits);

/// Whether these days are one of those patterns. Only the dates can tell for a rule that is counted, so it passes.
bool keeps_rhythm(const Visits& visits, const Pattern& cycle_days, const Master& master, const Horizon& horizon);

/// The days of the horizon on which these days of the cycle fall, for as long as the service lasts.
Pattern unroll(const Pattern& cycle_days, const Visits& visits, const Master& master, const Horizon& horizon);

/// Lets the weeks A and B count from the master's first week.
void take_phase(const Master& master, const Horizon& horizon, Visits& visits);

}  // namespace rondo::calendar
