// Lists a customer's patterns, for the methods that pick from a list.
#pragma once

#include <vector>

#include "model/problem.hpp"

namespace rondo {

/// Those on these days alone. Throws InputError past `limits::patterns`.
std::vector<Pattern> all_patterns(const Customer& customer, const DaySet& days, const Horizon& horizon);

}  // namespace rondo
