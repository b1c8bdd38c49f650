#include "report/cost_to_serve.hpp"

#include <algorithm>
#include <map>

#include "check/timing.hpp"

namespace rondo::report {
namespace {

/// A longer route is not timed anew for each of its stops. It is taken to get shorter by the detour and the service.
constexpr std::size_t most_stops_timed = 60;

class Accountant {
 public:
  explicit Accountant(const Digest& digest)
      : digest_(digest),
        problem_(digest.problem),
        stays_(problem_, digest.plan.routes),
        costs_(problem_.customers().size()) {
    for (const PlannedRoute& route : digest.plan.routes) routes_[{route.day, route.vehicle}] = &route;
  }

  std::vector<CostToServe> run() {
    std::vector<std::map<int, int>> visits_by_vehicle(problem_.vehicles().size());
    std::vector<Cost> unshared(visits_by_vehicle.size());
    for (const Round& round : digest_.rounds) {
      for (const Call& call : round.calls) {
        if (call.customer) ++visits_by_vehicle[round.vehicle][*call.customer];
      }
      if (round.visits == 0)
        unshared[round.vehicle] += cost_of(round);
      else
        add(round, *routes_.at({round.day, problem_.vehicles()[round.vehicle].name}));
    }
    // The price of using a vehicle at all, and of its drives home, goes to its visits in equal parts.
    for (int vehicle = 0; vehicle < std::ssize(unshared); ++vehicle) {
      const Cost price = problem_.entry_of(vehicle).rates.per_horizon;
      for (const auto& [customer, visits] : visits_by_vehicle[vehicle]) {
        costs_[customer].share +=
            Cost((price + unshared[vehicle]).value() * visits / digest_.by_vehicle[vehicle].visits);
        if (visits_by_vehicle[vehicle].size() == 1) costs_[customer].saving += price;
      }
    }
    return std::move(costs_);
  }

 private:
  static double price_of(const VehicleEntry& entry, Distance distance, Minutes duration) {
    return entry.rates.per_distance * distance.value() + entry.rates.per_minute * duration.value() +
           entry.overtime.price_of(duration.value());
  }

  Cost cost_of(const Round& round) const {
    const VehicleEntry& entry = problem_.entry_of(round.vehicle);
    return entry.rates.per_day + Cost(price_of(entry, round.distance, round.duration())) +
           (round.overnight ? entry.nights.cost : Cost(0));
  }

  /// A road that is not there counts as nothing.
  Leg leg(Place from, Place to) const {
    const Leg found = problem_.travel().leg(from, to);
    return found.exists() ? found : Leg{};
  }

  /// Gives the route's duration without this visit, whose detour takes so long.
  Minutes duration_without(const Round& round, PlannedRoute route, const Call& call, Minutes detour) const {
    if (route.stops.size() > most_stops_timed) return round.duration() - detour - (call.departure - call.start);
    std::erase_if(route.stops, [&](const PlannedStop& stop) { return stop.id == call.site->id; });
    check::add_times(problem_, route, stays_.before(route));
    return route.back.value_or(route.departure) - route.departure;
  }

  void add(const Round& round, const PlannedRoute& route) {
    const VehicleEntry& entry = problem_.entry_of(round.vehicle);
    const bool pays_time = entry.rates.per_minute > 0 || entry.overtime.per_minute > 0;
    std::vector<const Call*> calls;
    std::vector<Place> places{stays_.start_of(route)};
    for (const Call& call : round.calls) {
      if (call.site == nullptr) continue;
      calls.push_back(&call);
      places.push_back(problem_.place(call.kind, problem_.find(call.kind, call.site->id).value()));
    }
    // After a night away, the way goes on with the next day's first leg.
    places.push_back(round.overnight ? morning_after(route) : stays_.end_of(route));
    std::vector<std::pair<int, double>> alone;
    double total = 0;
    for (std::size_t at = 0; at < calls.size(); ++at) {
      const Call& call = *calls[at];
      if (!call.customer) continue;
      const Leg trip = leg(places.front(), places[at + 1]) + leg(places[at + 1], places.back());
      const Minutes stay = call.departure - call.start;
      total += alone.emplace_back(*call.customer, price_of(entry, trip.distance, entry.driving_time(trip.time) + stay))
                   .second;
      const Leg via = leg(places[at], places[at + 1]) + leg(places[at + 1], places[at + 2]);
      const Leg direct = leg(places[at], places[at + 2]);
      const Minutes duration = pays_time
                                   ? duration_without(round, route, call, entry.driving_time(via.time - direct.time))
                                   : round.duration();
      const Cost saving(price_of(entry, round.distance, round.duration()) -
                        price_of(entry, round.distance - via.distance + direct.distance, duration));
      const Cost wishes(problem_.customers()[*call.customer].prefers.penalty.value() * std::ssize(call.missed_wishes));
      CostToServe& own = costs_[*call.customer];
      ++own.visits;
      own.share += wishes;
      own.saving += wishes + (round.visits == 1 && !round.starts_away && !round.overnight ? cost_of(round) : saving);
    }
    for (const auto& [customer, weight] : alone)
      costs_[customer].share += Cost(cost_of(round).value() * (total > 0 ? weight / total : 1.0 / round.visits));
  }

  Place morning_after(const PlannedRoute& route) const {
    const auto next = routes_.find({route.day + 1, route.vehicle});
    if (next == routes_.end()) return nowhere;
    for (const PlannedStop& stop : next->second->stops) {
      if (const std::optional<int> index = problem_.find(stop.kind, stop.id)) return problem_.place(stop.kind, *index);
    }
    return stays_.end_of(*next->second);
  }

  const Digest& digest_;
  const Problem& problem_;
  const Stays stays_;
  std::map<std::pair<Day, std::string>, const PlannedRoute*> routes_;
  std::vector<CostToServe> costs_;
};

}  // namespace

std::vector<CostToServe> costs_to_serve(const Digest& digest) { return Accountant(digest).run(); }

}  // namespace rondo::report
