#include "search/stages/shortening.hpp"

#include <algorithm>
#include <utility>

#include "search/coupling/constraints.hpp"

namespace rondo::search {
namespace {

/// A pass over a route takes quadratic time.
constexpr std::size_t most_shortened_stops = 60;
constexpr int shortening_passes = 3;
/// A move must save this share of a typical leg's time.
constexpr double least_saving = 1e-3;

bool has_waiting(const Route& route) {
  double busy = route.hop_into(route.size()).time;
  for (const Stop& stop : route.stops()) busy += stop.hop.time + stop.service.duration;
  return route.work() > busy + tolerance;
}

/// Returns whether the stop has found a better place.
bool move_for_less_time(const Instance& instance, Route& route, int from) {
  const Visit visit = route.stops()[from].visit;
  const double cost = route.score().cost * (1 + 1e-14);
  double least = route.work() - least_saving * instance.scales().leg_time;
  std::pair best(visit, from);
  route.erase(from, 1);
  route.refresh();
  const auto windows = static_cast<std::uint8_t>(instance.client(visit.customer).tasks.on(route.day()).windows.size());
  for (Visit other = {visit.customer, 0, visit.hold, visit.span}; other.window < windows; ++other.window) {
    const Stop usual = instance.stop(other, route.day());
    Stop spare;
    const Stop& stop = route.fit(usual, spare);
    for (int position = 0; position <= route.size(); ++position) {
      const Totals totals = route.totals_with(stop, position);
      const Score score = route.shift().score(totals);
      if (totals.duration >= least || !score.feasible() || score.cost > cost) continue;
      least = totals.duration;
      best = {other, position};
    }
  }
  route.insert(instance.stop(best.first, route.day()), best.second);
  route.refresh();
  return best != std::pair(visit, from);
}

}  // namespace

void shorten_days(const Instance& instance, SolutionSnapshot& plan) {
  if (!instance.has_windows() || !traits_of(instance).reorders_alone) return;
  for (StoredRoute& stored : plan.routes) {
    if (stored.visits.size() > most_shortened_stops) continue;
    Route route(instance, stored.day, stored.group);
    for (const Visit visit : stored.visits) route.insert(instance.stop(visit, stored.day), route.size());
    route.refresh();
    const double cost = route.score().cost;
    bool has_moved = true;
    for (int pass = 0; pass < shortening_passes && has_waiting(route) && std::exchange(has_moved, false); ++pass) {
      for (int from = 0; from < route.size(); ++from)
        has_moved = move_for_less_time(instance, route, from) || has_moved;
    }
    if (!route.score().feasible()) continue;
    std::ranges::transform(route.stops(), stored.visits.begin(), &Stop::visit);
    stored.price += route.score().cost - cost;
    stored.work = route.work();
  }
}

}  // namespace rondo::search
