#include "search/symmetry.hpp"

#include <numeric>
#include <set>

namespace rondo::search {
namespace {

constexpr std::size_t most_symmetries = 500;
/// Swaps of two days are only tried on horizons so short that patterns are likely to allow them.
constexpr int most_days_to_swap = 14;

template <class T>
bool alike(const ByDay<T>& values, const DayMap& map) {
  for (Day day = 0; day < std::ssize(map) && values.varies(); ++day) {
    if (&values.on(day) != &values.on(map[day])) return false;
  }
  return true;
}

bool keeps_calendar(const Calendar& calendar, const DayMap& map, bool keeps_gaps, const Horizon& horizon) {
  if (!std::ranges::all_of(calendar.days(), [&](Day day) { return calendar.has(map[day]); })) return false;
  if (calendar.gap_rule()) return keeps_gaps;
  return std::ranges::all_of(calendar.patterns(), [&](Pattern pattern) {
    for (Day& day : pattern) day = map[day];
    std::ranges::sort(pattern);
    return calendar.allows(pattern, horizon);
  });
}

bool is_symmetry(const Instance& instance, const DayMap& map, bool keeps_gaps) {
  for (const Group& group : instance.groups()) {
    for (Day day = 0; day < instance.days(); ++day) {
      if (group.days[day] != group.days[map[day]]) return false;
    }
    if (!alike(group.shifts, map)) return false;
  }
  const auto calendar_kept = [&](const Calendar& calendar) {
    return keeps_calendar(calendar, map, keeps_gaps, instance.horizon());
  };
  const auto tasks_kept = [&](int customer) { return alike(instance.client(customer).tasks, map); };
  return std::ranges::all_of(instance.calendars(), calendar_kept) &&
         std::ranges::all_of(instance.servable(), tasks_kept);
}

std::vector<DayMap> find_generators(const Instance& instance, const DayMap& identity) {
  const int days = instance.days();
  std::vector<DayMap> generators;
  const auto consider = [&](const DayMap& map, bool keeps_gaps) {
    if (is_symmetry(instance, map, keeps_gaps)) generators.push_back(map);
  };
  for (int shift = 1; shift < days; ++shift) {
    if (days % shift != 0) continue;
    DayMap map = identity;
    std::ranges::rotate(map, map.begin() + shift);
    consider(map, instance.horizon().cyclic);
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

std::vector<DayMap> find_symmetries(const Instance& instance) {
  DayMap identity(instance.days());
  std::iota(identity.begin(), identity.end(), 0);
  const std::vector<DayMap> generators = find_generators(instance, identity);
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

}  // namespace rondo::search
