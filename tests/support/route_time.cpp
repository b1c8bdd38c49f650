#include "support/route_time.hpp"

#include <algorithm>

namespace rondo::testing {
namespace {

/// With the windows fixed, leaving as late as possible is quickest.
double duration_with(const std::vector<Call>& calls, const std::vector<Window>& chosen, double home, Window shift) {
  double latest = std::min(shift.to.value(), 1e6) - home;
  for (std::size_t i = calls.size(); i-- > 0;)
    latest = std::min(latest - calls[i].service, chosen[i].to.value()) - calls[i].drive;
  const double departure = std::max(latest, shift.from.value());
  double clock = departure;
  for (std::size_t i = 0; i < calls.size(); ++i) {
    clock = std::max(clock + calls[i].drive, chosen[i].from.value());
    if (clock > chosen[i].to.value() + rule_tolerance) return infinity;
    clock += calls[i].service;
  }
  return clock + home > shift.to.value() + rule_tolerance ? infinity : clock + home - departure;
}

double least_over_windows(const std::vector<Call>& calls, std::vector<Window>& chosen, double home, Window shift) {
  if (chosen.size() == calls.size()) return duration_with(calls, chosen, home, shift);
  double least = infinity;
  for (const Window window : *calls[chosen.size()].windows) {
    chosen.push_back(window);
    least = std::min(least, least_over_windows(calls, chosen, home, shift));
    chosen.pop_back();
  }
  return least;
}

}  // namespace

/// A break in a gap is two calls: one that must be left before its window closes, and the break itself after the drive.
double least_duration(std::vector<Call> calls, double home, Window shift, const std::optional<Break>& rest) {
  std::vector<Window> chosen;
  if (!rest) return least_over_windows(calls, chosen, home, shift);
  const auto [opens, closes] = rest->window;
  const Minutes after = shift.from > opens ? shift.from : opens + Minutes(0.01);
  double least = std::min(least_over_windows(calls, chosen, home, {shift.from, std::min(shift.to, closes)}),
                          least_over_windows(calls, chosen, home, {after, shift.to}));
  const std::vector<Window> before{{Minutes(0), closes}};
  const std::vector<Window> during{{opens}};
  const std::vector<Window> always{{}};
  calls.push_back({home, 0, &always});
  for (int gap = 0; gap < std::ssize(calls); ++gap) {
    std::vector<Call> rested = calls;
    rested[gap].drive = 0;
    rested.insert(rested.begin() + gap, {{0, 0, &before}, {calls[gap].drive, rest->duration.value(), &during}});
    least = std::min(least, least_over_windows(rested, chosen, 0, shift));
  }
  return least;
}

}  // namespace rondo::testing
