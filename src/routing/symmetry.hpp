// Ways of relabelling the days that turn every plan into an equally good one.
#pragma once

#include <functional>
#include <vector>

#include "model/horizon.hpp"

namespace rondo {

/// The day that each day becomes.
using DayMap = std::vector<Day>;

/// Whether a map is a symmetry. It is told whether the map keeps the gaps between any visits.
using SymmetryTest = std::function<bool(const DayMap&, bool keeps_gaps)>;

/// Tries shifts, the reversal and swaps of two days. The identity comes first, then a bounded number of products.
std::vector<DayMap> find_symmetries(const Horizon& horizon, const SymmetryTest& is_symmetry);

template <class T>
bool alike(const ByDay<T>& values, const DayMap& map) {
  for (Day day = 0; day < std::ssize(map) && values.varies(); ++day) {
    if (&values.on(day) != &values.on(map[day])) return false;
  }
  return true;
}

inline bool alike(const DaySet& days, const DayMap& map) {
  for (Day day = 0; day < std::ssize(map); ++day) {
    if (days[day] != days[map[day]]) return false;
  }
  return true;
}

}  // namespace rondo
