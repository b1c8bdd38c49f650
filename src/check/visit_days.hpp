// The checker's own reading of visit rules.
#pragma once

#include <optional>
#include <string>

#include "model/problem.hpp"

namespace rondo::check {

/// What is wrong with visiting on these days (ascending, not empty), if anything.
std::optional<std::string> pattern_fault(const Visits& visits, const Pattern& days, const Horizon& horizon);

/// How many times its demand the visit on `day` carries.
int days_carried(LoadBasis basis, const Pattern& days, Day day, const Horizon& horizon);

}  // namespace rondo::check
