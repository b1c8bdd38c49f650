#include "bounds/network/pooling.hpp"

#include <algorithm>
#include <tuple>

namespace rondo::bounds {
namespace {

bool have_same_terms(const Kind& one, const Kind& other) {
  const auto terms = [](const Kind& kind) {
    return std::tie(kind.per_distance, kind.per_minute, kind.per_route, kind.service_factor, kind.speed_factor,
                    kind.shift_start, kind.pause);
  };
  // The limits on the clock follow from the homes.
  return terms(one) == terms(other) &&
         std::ranges::equal(std::span(one.limits).subspan(work), std::span(other.limits).subspan(work));
}

bool differ_only_in_homes(const Fleet& one, const Fleet& other) {
  return one.is_allowed == other.is_allowed && std::ranges::equal(one.kinds, other.kinds, have_same_terms);
}

/// Gives the pool the other's homes, and the easier of each term.
void absorb(Kind& pool, Kind other) {
  std::ranges::move(other.homes, std::back_inserter(pool.homes));
  std::ranges::transform(pool.round_trip, other.round_trip, pool.round_trip.begin(), std::ranges::min);
  std::ranges::transform(pool.limits, other.limits, pool.limits.begin(), std::ranges::max);
  if (pool.shift_start != other.shift_start || pool.pause != other.pause)
    pool.limits[clock] = pool.limits[stretch] = infinity;
  if (pool.limits[stretch] < infinity) pool.limits[stretch] = pool.limits[clock] + pool.limits[work];
  for (double Kind::*const term : {&Kind::per_distance, &Kind::per_minute, &Kind::per_route, &Kind::service_factor})
    pool.*term = std::min(pool.*term, other.*term);
  pool.speed_factor = std::max(pool.speed_factor, other.speed_factor);
}

template <class Matches>
std::vector<Fleet> join_if(std::vector<Fleet> fleets, Matches matches) {
  std::vector<Fleet> pools;
  for (Fleet& fleet : fleets) {
    const auto pool = std::ranges::find_if(pools, [&](const Fleet& other) { return matches(fleet, other); });
    if (pool == pools.end()) {
      pools.push_back(std::move(fleet));
      continue;
    }
    for (std::size_t kind = 0; kind < fleet.kinds.size(); ++kind)
      absorb(pool->kinds[kind], std::move(fleet.kinds[kind]));
    pool->days.insert(pool->days.end(), fleet.days.begin(), fleet.days.end());
  }
  return pools;
}

double count_arcs(std::span<const Fleet> fleets) {
  double arcs = 0;
  for (const Fleet& fleet : fleets) {
    const auto nodes = static_cast<double>(std::ranges::count(fleet.is_allowed, true));
    arcs += nodes * nodes * static_cast<double>(fleet.kinds.size());
  }
  return arcs;
}

}  // namespace

std::vector<Fleet> pooled(std::vector<Fleet> fleets, Pooling pooling) {
  if (count_arcs(fleets) > pooling.most_arcs_apart) fleets = join_if(std::move(fleets), differ_only_in_homes);
  if (count_arcs(fleets) <= pooling.most_arcs) return fleets;
  return join_if(std::move(fleets),
                 [](const Fleet& one, const Fleet& other) { return one.kinds.size() == other.kinds.size(); });
}

}  // namespace rondo::bounds
