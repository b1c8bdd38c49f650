// Lists a customer's patterns. A compact model has a variable or a value for each.
#pragma once

#include <vector>

#include "model/problem.hpp"

namespace rondo::compact {

/// Those on these days alone. Throws InputError past `limits::patterns`.
std::vector<Pattern> all_patterns(const Customer& customer, const DaySet& days, const Horizon& horizon);

}  // namespace rondo::compact
