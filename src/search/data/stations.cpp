#include "search/data/stations.hpp"

#include <bit>

#include "search/cost/shift.hpp"

namespace rondo::search {
namespace {

constexpr std::size_t most_known = std::size_t{1} << 20;
constexpr int station_bits = 16;
static_assert(limits::waypoints < 1 << station_bits);

}  // namespace

Stations::Stations(const Problem& problem)
    : problem_(problem),
      known_(std::min(most_known, std::bit_ceil(problem.supply_points().size() * problem.travel().places()))) {}

Leg Stations::way(Place from, int station, int zone) const {
  const Place middle = problem_.place(StopKind::wait, station);
  return problem_.travel().leg(from, middle) + problem_.travel().leg(middle, problem_.place(StopKind::supply, zone));
}

int Stations::nearest(Place from, int zone) const {
  const std::uint64_t key = 1 + zone + problem_.supply_points().size() * from;
  std::atomic<std::uint64_t>& entry = known_[key & (known_.size() - 1)];
  if (const std::uint64_t known = entry.load(std::memory_order_relaxed); known >> station_bits == key)
    return static_cast<int>(known % (1 << station_bits));
  std::pair best(Distance::unlimited(), 0);
  for (int station = 0; station < problem_.sites(StopKind::wait); ++station)
    best = std::min(best, {way(from, station, zone).distance, station});
  entry.store(key << station_bits | best.second, std::memory_order_relaxed);
  return best.second;
}

Approach Stations::through_station(Place from, int zone, double time_left, double early, double length,
                                   double pace) const {
  Approach best{.violation = early};
  const auto offer = [&](int station) {
    const Leg leg = way(from, station, zone);
    const Approach through{leg.distance.value() - length, beyond(leg.time.value() * pace, time_left), station};
    if (leg.exists() && std::pair(through.violation, through.detour) < std::pair(best.violation, best.detour))
      best = through;
  };
  if (problem_.waiting_stations().empty()) return best;
  offer(nearest(from, zone));
  // Only with a matrix can a longer way be quicker.
  if (best.violation == 0 || problem_.travel().settings().metric != Metric::matrix) return best;
  for (int station = 0; station < problem_.sites(StopKind::wait); ++station) offer(station);
  return best;
}

}  // namespace rondo::search
