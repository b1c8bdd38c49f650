#include "search/large/subproblem.hpp"

#include <algorithm>

namespace rondo::search {

void Subproblem::add(const StoredRoute& stored, Solution& solution) {
  std::vector<Stop> stops;
  for (auto next = stored.visits.begin(); next != stored.visits.end();) {
    const auto movable = std::find_if(next, stored.visits.end(), [&](Visit visit) {
      return visit.is_transfer() || solution.movable(visit.customer);
    });
    hold({next, movable}, stored, solution.traits().foldable, stops);
    if (movable == stored.visits.end()) break;
    stops.push_back(instance_->stop(*movable, stored.day));
    solution.set_served(movable->customer, true);
    next = movable + 1;
  }
  const RouteId id = solution.spare(stored.day, stored.group);
  for (const Stop& stop : stops) solution.insert(id, stop, solution.route(id).size());
  solution.refresh();
  solution.commit();
}

void Subproblem::hold(std::span<const Visit> visits, const StoredRoute& stored, bool may_fold,
                      std::vector<Stop>& stops) {
  const std::size_t first = stops.size();
  for (const Visit visit : visits) {
    Stop stop = instance_->stop(visit, stored.day);
    stop.visit.hold = Hold::fixed;
    if (stops.size() > first) stop.hop = instance_->hop(stops.back().place, stop.place, stop.setup);
    stops.push_back(stop);
  }
  if (visits.size() < 3 || !may_fold) return;
  const Rules& rules = instance_->groups()[stored.group].shifts.on(stored.day).rules;
  const Run& run = runs_.emplace_back(Run{
      {visits.begin(), visits.end()}, {rules.fold(std::span(stops).subspan(first, visits.size() - 1), stored.day)}});
  ends_[{stored.day, visits.front().customer}] = ends_[{stored.day, visits.back().customer}] = &run;
  Stop& head = stops[first];
  head.folded = &run.merged;
  // Trips and the insertion filter read these two from the stop itself.
  head.service = folded_segment<Timing>(run.merged);
  head.demand = folded_segment<Capacity>(run.merged).data();
  head.visit.span = 1;
  head.visit.hold = Hold::folded;
  stops.back().visit.hold = Hold::sealed;
  stops.erase(stops.begin() + first + 1, stops.end() - 1);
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
