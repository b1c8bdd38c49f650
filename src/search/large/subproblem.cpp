#include "search/large/subproblem.hpp"

#include <algorithm>

namespace rondo::search {

void Subproblem::add(const StoredRoute& stored, Solution& solution) {
  std::vector<Stop> stops;
  for (auto next = stored.visits.begin(); next != stored.visits.end();) {
    const auto movable = std::find_if(next, stored.visits.end(), [&](Visit visit) {
      return visit.is_transfer() || solution.movable(visit.customer);
    });
    hold({next, movable}, stored.day, stops);
    if (movable == stored.visits.end()) break;
    stops.emplace_back(*instance_, *movable, stored.day);
    solution.set_served(movable->customer, true);
    next = movable + 1;
  }
  const RouteId id = solution.spare(stored.day, stored.group);
  for (const Stop& stop : stops) solution.insert(id, stop, solution.route(id).size());
  solution.refresh();
  solution.commit();
}

void Subproblem::hold(std::span<const Visit> visits, Day day, std::vector<Stop>& stops) {
  // A break may need any gap.
  if (visits.size() < 3 || instance_->has_breaks()) {
    for (const Visit visit : visits) stops.emplace_back(*instance_, visit, day).visit.hold = Hold::fixed;
    return;
  }
  Run& run = runs_.emplace_back(Run{{visits.begin(), visits.end()}, Load(instance_->load_units())});
  ends_[{day, visits.front().customer}] = ends_[{day, visits.back().customer}] = &run;
  Stop head(*instance_, visits.front(), day);
  Stop last = head;
  Hop inside;
  for (std::size_t index = 1; index < visits.size(); ++index) {
    for (int unit = 0; unit < instance_->load_units(); ++unit) run.demand[unit] += last.demand[unit] * last.visit.span;
    if (index > 1) head.service = merge(head.service, inside.time, last.service);
    const Stop stop(*instance_, visits[index], day);
    const Hop hop = instance_->hop(last.place, stop.place, stop.setup);
    inside = {inside.distance + hop.distance, hop.time, inside.missing + hop.missing};
    last = stop;
  }
  head.demand = run.demand.data();
  head.visit.span = 1;
  head.visit.hold = Hold::folded;
  last.hop = inside;
  last.visit.hold = Hold::sealed;
  stops.insert(stops.end(), {head, last});
}

std::vector<StoredRoute> Subproblem::unfold(const Solution& solution) const {
  std::vector<StoredRoute> stored_routes;
  for (const Route& route : solution.routes()) {
    if (route.empty()) continue;
    StoredRoute& stored = stored_routes.emplace_back(StoredRoute{
        .day = route.day(), .group = route.group(), .price = route.score().cost, .work = route.work(), .visits = {}});
    for (const Stop& stop : route.stops()) {
      if (stop.visit.hold == Hold::sealed) continue;
      if (stop.visit.hold != Hold::folded) {
        stored.visits.emplace_back(stop.visit).hold = stop.visit.is_transfer() ? Hold::transfer : Hold::none;
        continue;
      }
      const std::vector<Visit>& visits = ends_.at({route.day(), stop.visit.customer})->visits;
      stored.visits.insert(stored.visits.end(), visits.begin(), visits.end());
      if (visits.front().customer != stop.visit.customer)
        std::reverse(stored.visits.end() - std::ssize(visits), stored.visits.end());
    }
  }
  return stored_routes;
}

}  // namespace rondo::search
