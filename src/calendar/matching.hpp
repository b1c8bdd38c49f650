// Finds the due days behind a customer's visits.
#pragma once

#include "calendar/exception_rules.hpp"

namespace rondo::calendar {

/// Gives the allowed pattern from which the visits stray least. Its shortfall leaves out the stand-ins.
std::optional<Explanation> match_due_days(const ExceptionRules& rules, std::span<const MadeVisit> visits, int driver);

}  // namespace rondo::calendar
