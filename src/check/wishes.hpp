// Which of its customer's wishes a visit misses.
#pragma once

#include <string_view>
#include <vector>

#include "check/due_visits.hpp"

namespace rondo::check {

/// It gives "day", "time" and "driver", in this order. Each costs the customer's `prefers.penalty`.
std::vector<std::string_view> missed_wishes(const Problem& problem, const Customer& customer, const Appointment& visit);

}  // namespace rondo::check
