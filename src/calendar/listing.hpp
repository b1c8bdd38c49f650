// Writes a rule out as a list of patterns, for a method that knows no calendar or plans only its next few days.
#pragma once

#include <functional>
#include <map>

#include "model/problem.hpp"

namespace rondo::calendar {

/// For each choice of days before some end, a whole pattern that has it. The choice may be empty.
using Choices = std::map<Pattern, Pattern>;

struct Listing {
  Choices choices;
  /// Whether no allowed pattern is lacking. Of a gap rule's patterns, which may be billions, some are drawn.
  bool is_complete = true;
};

/// Lists the patterns on the `open` days that `accepts` agrees to. Late ones are listed only if none is in time.
Listing list_choices(const Customer& customer, const Horizon& horizon, const DaySet& open, Day end,
                     const std::function<bool(const Pattern&)>& accepts);

/// The customer with those choices that are not empty as its patterns, and without a past. Where its load depends on
/// the gaps, a visit carries the most that it may need.
Customer with_choices(const Customer& customer, const Horizon& horizon, const Choices& choices);

/// A problem without any of the calendar's keys, all of whose plans are plans of the original without exceptions.
struct PlainProblem {
  Problem problem;
  /// Whether it also has all such plans, and no date calls for an exception. Only then do its proofs carry over.
  bool is_equivalent = true;
};

/// Gives nothing if the problem is plain already.
std::optional<PlainProblem> without_calendar(const Problem& problem);

}  // namespace rondo::calendar
