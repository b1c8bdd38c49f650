#include "routing/symmetry.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace rondo {
namespace {

constexpr std::size_t most_symmetries = 500;
/// Swaps of two days are only tried on horizons so short that patterns are likely to allow them.
constexpr int most_days_to_swap = 14;

std::vector<DayMap> find_generators(const Horizon& horizon, const DayMap& identity, const SymmetryTest& is_symmetry) {
  const int days = horizon.days;
  std::vector<DayMap> generators;
  const auto consider = [&](const DayMap& map, bool keeps_gaps) {
    if (is_symmetry(map, keeps_gaps)) generators.push_back(map);
  };
  for (int shift = 1; shift < days; ++shift) {
    if (days % shift != 0) continue;
    DayMap map = identity;
    std::ranges::rotate(map, map.begin() + shift);
    consider(map, horizon.cyclic);
  }
  consider({identity.rbegin(), identity.rend()}, true);
  for (Day a = 0; a < days && days <= most_days_to_swap; ++a) {
    for (Day b = 0; b < a; ++b) {
      DayMap map = identity;
      std::swap(map[a], map[b]);
      consider(map, false);
    }
  }
  return generators;
}

}  // namespace

std::vector<DayMap> find_symmetries(const Horizon& horizon, const SymmetryTest& is_symmetry) {
  DayMap identity(horizon.days);
  std::iota(identity.begin(), identity.end(), 0);
  const std::vector<DayMap> generators = find_generators(horizon, identity, is_symmetry);
  std::vector<DayMap> found{identity};
  std::set<DayMap> seen{identity};
  for (std::size_t next = 0; next < found.size() && found.size() < most_symmetries; ++next) {
    for (const DayMap& generator : generators) {
      DayMap product = found[next];
      for (Day& day : product) day = generator[day];
      if (seen.insert(product).second) found.push_back(std::move(product));
    }
  }
  return found;
}

}  // namespace rondo
