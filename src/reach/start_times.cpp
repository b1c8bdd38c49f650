#include "reach/start_times.hpp"

#include <algorithm>
#include <vector>

namespace rondo {
namespace {

/// Taking each start as early as possible fits the most. The openings are in the order of their beginnings.
bool fit(std::span<const Opening> openings, int visits, double spread) {
  double next = 0;
  for (const Opening& opening : openings) {
    for (next = std::max(next, opening.starts.from.value()); next <= opening.starts.to.value(); next += spread) {
      if (--visits == 0) return true;
    }
  }
  return false;
}

std::vector<Opening> by_beginning(std::span<const Opening> openings) {
  std::vector<Opening> sorted(openings.begin(), openings.end());
  std::ranges::sort(sorted, {}, [](const Opening& opening) { return opening.starts.from; });
  return sorted;
}

}  // namespace

Minutes widest_spread(std::span<const Opening> openings, int visits) {
  const std::vector<Opening> sorted = by_beginning(openings);
  double too_wide = 1;
  for (const Opening& opening : sorted) too_wide = std::max(too_wide, opening.starts.to.value() + 1);
  if (visits < 2 || too_wide == infinity) return Minutes::unlimited();
  double wide = 0;
  for (int halving = 0; halving < 80; ++halving) {
    const double middle = (wide + too_wide) / 2;
    (fit(sorted, visits, middle) ? wide : too_wide) = middle;
  }
  return Minutes(too_wide);
}

Minutes narrowest_band(std::span<const Opening> openings, const std::function<bool(const DaySet&)>& enough) {
  const std::vector<Opening> sorted = by_beginning(openings);
  Minutes narrowest = Minutes::unlimited();
  // A narrowest band starts where an opening ends, and takes in later openings until it has the days.
  for (const Opening& first : sorted) {
    DaySet days;
    for (const Opening& other : sorted) {
      if (other.starts.to < first.starts.to || (other.days & ~days).none()) continue;
      days |= other.days;
      if (!enough(days)) continue;
      narrowest = std::min(narrowest, std::max(Minutes(0), other.starts.from - first.starts.to));
      break;
    }
    if (narrowest == Minutes(0)) break;
  }
  return narrowest;
}

}  // namespace rondo
