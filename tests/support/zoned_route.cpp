#include "support/zoned_route.hpp"

#include <algorithm>

namespace rondo::testing {
namespace {

constexpr Minutes leeway(1e-6);

/// The least distance from one trip's end to the next one's supply point, directly or through a station.
Distance way_to(const Problem& problem, Place from, Minutes clock, int zone) {
  const SupplyPoint& point = problem.supply_points()[zone];
  const Place to = problem.place(StopKind::supply, zone);
  const Leg direct = problem.travel().leg(from, to);
  const bool is_timely =
      clock + direct.time <= point.opens + leeway && clock + direct.time + leeway >= point.opens - point.max_wait;
  Distance least = is_timely ? direct.distance : Distance::unlimited();
  for (int station = 0; station < problem.sites(StopKind::wait); ++station) {
    const Place middle = problem.place(StopKind::wait, station);
    const Leg way = problem.travel().leg(from, middle) + problem.travel().leg(middle, to);
    if (clock + way.time <= point.opens + leeway) least = std::min(least, way.distance);
  }
  return least;
}

}  // namespace

double zoned_route_cost(const Problem& problem, Day day, const VehicleEntry& entry, std::span<const int> order) {
  const Travel& travel = problem.travel();
  int zone = *problem.customers()[order.front()].supply_point;
  Place here = problem.place(StopKind::supply, zone);
  const Leg out = travel.leg(problem.depot_place(entry.start), here);
  const Minutes departure = problem.supply_points()[zone].opens - out.time;
  Minutes clock = problem.supply_points()[zone].loaded();
  Distance distance = out.distance;
  for (const int index : order) {
    const Customer& customer = problem.customers()[index];
    if (customer.supply_point != zone) {
      zone = *customer.supply_point;
      distance += way_to(problem, here, clock, zone);
      here = problem.place(StopKind::supply, zone);
      clock = problem.supply_points()[zone].loaded();
    }
    const Place next = problem.customer_place(index);
    const Minutes arrival =
        clock + travel.leg(here, next).time + (travel.moves(here, next) ? customer.setup : Minutes(0));
    clock = Minutes::unlimited();
    for (const Window window : customer.terms.on(day).windows) {
      if (arrival <= window.to + leeway)
        clock = std::min(clock, std::max(arrival, window.from) + customer.terms.on(day).service);
    }
    if (clock == Minutes::unlimited()) return infinity;
    distance += travel.leg(here, next).distance;
    here = next;
  }
  const Leg home = travel.leg(here, problem.depot_place(entry.end));
  distance += home.distance;
  clock += home.time;
  const bool is_allowed = distance < Distance::unlimited() && distance <= entry.max_distance + Distance(1e-6) &&
                          departure + leeway >= entry.shift.on(day).from && clock <= entry.shift.on(day).to + leeway &&
                          clock - departure <= entry.max_duration + leeway;
  if (!is_allowed) return infinity;
  return entry.rates.per_day.value() + entry.rates.per_distance * distance.value() +
         entry.rates.per_minute * (clock - departure).value();
}

}  // namespace rondo::testing
