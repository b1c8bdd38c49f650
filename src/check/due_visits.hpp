// Judges one customer's visits: its exceptions, the due days behind them, and the wishes that they miss.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/problem.hpp"

namespace rondo::check {

struct Appointment {
  Day day = 0;
  int vehicle = 0;
  Minutes start;
};

struct CustomerVerdict {
  /// Each is a fixed word for programs and a sentence.
  std::vector<std::pair<const char*, std::string>> faults;
  /// The due days of the skipped visits for which some day in reach was possible.
  Pattern lost;
  /// So many more visits would have kept its late gaps in time, on days that were possible.
  int lacking = 0;
};

/// The visits ascend by day. Those before `first`, and their exceptions, are not among the arguments.
CustomerVerdict judge_customer(const Problem& problem, const Customer& customer, std::span<const Appointment> visits,
                               std::span<const Exception* const> exceptions, Day first);

/// Gives the fewest visits that keep the rule in time, and at least one.
int least_visits(const Visits& visits, const Horizon& horizon);

/// Whether a stand-in may make the customer's visit on this day.
bool is_covered(const Customer& customer, std::span<const Exception* const> exceptions, Day day);

/// It gives "day", "time" and "driver", in this order. Each costs the customer's `prefers.penalty`.
std::vector<std::string_view> missed_wishes(const Problem& problem, const Customer& customer, const Appointment& visit);

}  // namespace rondo::check
