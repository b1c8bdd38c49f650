// Undoes one customer's exceptions, and judges them and the due days behind them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/problem.hpp"

namespace rondo::check {

/// A visit on a day that is not frozen.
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
};

/// The visits ascend by day. Those before `first`, and their exceptions, are not among the arguments.
CustomerVerdict judge_customer(const Problem& problem, const Customer& customer, std::span<const Appointment> visits,
                               std::span<const Exception* const> exceptions, Day first);

/// Whether a stand-in may make the customer's visit on this day.
bool is_covered(const Customer& customer, std::span<const Exception* const> exceptions, Day day);

}  // namespace rondo::check
