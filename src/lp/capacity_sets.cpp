#include "lp/capacity_sets.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "base/units.hpp"

namespace rondo::lp {
namespace {

constexpr double least_shortfall = 0.04;
constexpr std::size_t largest_set = 60;

CapacitySet weigh(const Traffic& traffic, std::span<const int> members, double entered) {
  double load = 0;
  for (const int member : members) load += traffic.loads[member];
  const double vehicles = std::ceil(load / traffic.capacity - 1e-9);
  if (vehicles < 2) return {};
  const double rest = load - (vehicles - 1) * traffic.capacity;
  CapacitySet set{{members.begin(), members.end()}, {}, vehicles, vehicles - entered};
  for (const int member : members) {
    // Rounded up, which keeps the rows tame.
    const double weight = set.weights.emplace_back(
        traffic.may_stay_away ? std::min(1.0, std::ceil(32 * traffic.loads[member] / rest) / 32) : 0);
    set.lower -= weight;
    set.shortfall -= weight * (1 - traffic.visits[member]);
  }
  return set;
}

/// The set along the way that falls shortest.
CapacitySet grow_set(const Traffic& traffic, int seed) {
  const auto count = static_cast<int>(traffic.visits.size());
  std::vector<int> members;
  std::vector<double> pull(count);
  CapacitySet best;
  double entered = 0;
  for (int next = seed; next >= 0 && members.size() < largest_set;) {
    members.push_back(next);
    entered += traffic.visits[next] - std::exchange(pull[next], -infinity);
    if (CapacitySet set = weigh(traffic, members, entered); set.shortfall >= best.shortfall) best = std::move(set);
    const int added = std::exchange(next, -1);
    double least = infinity;
    for (int other = 0; other < count; ++other) {
      pull[other] += traffic.ties[added * count + other];
      const double visits = traffic.visits[other];
      const double harm = visits - pull[other] + (traffic.may_stay_away ? (1 - visits) / 2 : 0) -
                          traffic.loads[other] / traffic.capacity;
      if (visits > 0 && harm < least) std::tie(least, next) = std::pair(harm, other);
    }
  }
  return best;
}

}  // namespace

std::vector<CapacitySet> find_capacity_sets(const Traffic& traffic) {
  std::vector<CapacitySet> sets;
  std::set<std::set<int>> known;
  for (int seed = 0; seed < std::ssize(traffic.visits) && traffic.capacity < infinity; ++seed) {
    CapacitySet set = traffic.visits[seed] > 0 ? grow_set(traffic, seed) : CapacitySet();
    if (set.shortfall > least_shortfall && known.emplace(set.members.begin(), set.members.end()).second)
      sets.push_back(std::move(set));
  }
  return sets;
}

}  // namespace rondo::lp
