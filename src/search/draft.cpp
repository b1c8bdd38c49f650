#include "search/draft.hpp"

#include <algorithm>
#include <tuple>

namespace rondo::search {
namespace {

PlannedRoute schedule_tour(const Instance& instance, const Tour& tour, int vehicle) {
  const Problem& problem = instance.problem();
  const Shift& shift = instance.groups()[tour.group].shifts.on(tour.day);
  std::vector<Stop> stops;
  TimeSpan span = shift.span();
  Place here = shift.start;
  for (const Visit visit : tour.visits) {
    Stop& stop = stops.emplace_back(instance, visit, tour.day);
    stop.hop = instance.hop(here, stop.place, stop.setup);
    span = join(span, stop.hop.time, stop.service);
    here = stop.place;
  }
  const Hop home = instance.hop(here, shift.end, 0);

  PlannedRoute route;
  route.day = tour.day;
  route.vehicle = problem.vehicles()[vehicle].name;
  Distance distance(home.distance);
  Minutes clock = route.departure = Minutes(span.earliest);
  for (const Stop& stop : stops) {
    const Minutes arrival = clock + Minutes(stop.hop.time);
    const Minutes start = std::max(arrival, Minutes(stop.service.earliest));
    clock = start + Minutes(stop.service.duration);
    route.stops.push_back({problem.customers()[stop.visit.customer].id, arrival, start, clock});
    distance += Distance(stop.hop.distance);
  }
  route.back = clock + Minutes(home.time);
  route.distance = distance;
  return route;
}

}  // namespace

Objective evaluate(const Instance& instance, const std::vector<Tour>& tours) {
  Objective objective;
  std::vector<bool> visited(instance.customers());
  for (const Tour& tour : tours) {
    objective.cost += tour.price;
    for (const Visit visit : tour.visits) visited[visit.customer] = true;
  }
  for (const int customer : instance.servable())
    objective.add_absence(instance.client(customer), visited[customer] ? 0 : 1);
  return objective;
}

std::vector<PlannedRoute> schedule(const Instance& instance, const Draft& draft) {
  std::vector<const Tour*> tours;
  tours.reserve(draft.tours.size());
  for (const Tour& tour : draft.tours) tours.push_back(&tour);
  std::ranges::stable_sort(tours, {}, [](const Tour* tour) { return std::tie(tour->day, tour->group); });

  std::vector<PlannedRoute> routes;
  int vehicle = 0;
  for (std::size_t index = 0; index < tours.size(); ++index) {
    const Tour& tour = *tours[index];
    const bool same_kind = index > 0 && tours[index - 1]->day == tour.day && tours[index - 1]->group == tour.group;
    vehicle = same_kind ? vehicle + 1 : instance.groups()[tour.group].first_vehicle;
    routes.push_back(schedule_tour(instance, tour, vehicle));
  }
  return routes;
}

}  // namespace rondo::search
