// How many of the visits that are due a plan makes, and why it does not make the others.
#pragma once

#include <string>
#include <vector>

#include "model/visits.hpp"

namespace rondo::check {

/// Each visit that is due is in one of these.
struct VisitCount {
  int made = 0;
  /// A required customer is served, but this visit is skipped, or lacks in a late gap, although a day was possible.
  int without_room = 0;
  /// These are the least that the required customers need who get none.
  int left_out = 0;
  /// No day in reach was possible, or the visit was due on a frozen day.
  int by_calendar = 0;
  int over_limit = 0;
  /// These are the visits that optional customers do not get.
  int optional = 0;

  /// These make a plan partial.
  int lost() const { return without_room + left_out; }
  int dropped() const { return by_calendar + over_limit; }
  int due() const { return made + lost() + dropped() + optional; }
};

/// The visits that are not made for one cause.
struct Unmade {
  /// It is "lost", "dropped" or "optional".
  std::string kind;
  /// It has their number, the cause and the remedy.
  std::string sentence;
};

/// Gives one for each cause that the plan has, with the gravest first.
std::vector<Unmade> describe_unmade(const VisitCount& count);

/// Gives the fewest visits that keep the rule in time, and at least one.
int least_visits(const Visits& visits, const Horizon& horizon);

}  // namespace rondo::check
