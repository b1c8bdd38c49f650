#include "check/wishes.hpp"

#include <algorithm>

namespace rondo::check {

std::vector<std::string_view> missed_wishes(const Problem& problem, const Customer& customer,
                                            const Appointment& visit) {
  const Preferences& prefers = customer.prefers;
  const auto holds_start = [&](Window window) {
    return (window.from - visit.start).value() <= rule_tolerance && (visit.start - window.to).value() <= rule_tolerance;
  };
  std::vector<std::string_view> missed;
  if (prefers.days && !(*prefers.days)[visit.day]) missed.emplace_back("day");
  if (prefers.windows && std::ranges::none_of(*prefers.windows, holds_start)) missed.emplace_back("time");
  if (prefers.vehicles && !problem.is_among(visit.vehicle, *prefers.vehicles)) missed.emplace_back("driver");
  return missed;
}

}  // namespace rondo::check
