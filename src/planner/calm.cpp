#include "planner/calm.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "check/checker.hpp"
#include "check/due_visits.hpp"
#include "check/timing.hpp"

namespace rondo {
namespace {

/// A new order must save so much of its route's cost, and all new orders together so much of the plan's.
constexpr double least_route_saving = 0.01;
constexpr double least_plan_saving = 0.006;

using RouteKey = std::pair<Day, std::string>;

double cost_of(const Problem& problem, const PlannedRoute& route) {
  const int vehicle = problem.find_vehicle(route.vehicle).value();
  const VehicleEntry& entry = problem.entry_of(vehicle);
  const double minutes = (route.back.value() - route.departure).value();
  double cost = entry.rates.per_distance * route.distance.value().value() + entry.rates.per_minute * minutes +
                entry.overtime.price_of(minutes);
  for (const PlannedStop& stop : route.stops) {
    if (stop.kind != StopKind::customer) continue;
    const Customer& customer = problem.customers()[problem.find_customer(stop.id).value()];
    cost += customer.prefers.penalty.value() *
            static_cast<double>(check::missed_wishes(problem, customer, {route.day, vehicle, stop.start}).size());
  }
  return cost;
}

/// Puts the stop where it adds the least distance.
void insert_cheaply(const Problem& problem, const Stays& stays, const PlannedStop& stop, PlannedRoute& route) {
  const Place place = problem.place(stop.kind, problem.find(stop.kind, stop.id).value());
  const auto length = [&](Place from, Place to) { return problem.travel().leg(from, to).distance.value(); };
  Place before = stays.start_of(route);
  std::pair<double, std::ptrdiff_t> best{infinity, 0};
  for (std::ptrdiff_t position = 0; position <= std::ssize(route.stops); ++position) {
    const PlannedStop* const next = position < std::ssize(route.stops) ? &route.stops[position] : nullptr;
    if (next != nullptr && next->kind == StopKind::driver_break) continue;
    const Place after =
        next != nullptr ? problem.place(next->kind, problem.find(next->kind, next->id).value()) : stays.end_of(route);
    best = std::min(best, {length(before, place) + length(place, after) - length(before, after), position});
    before = after;
  }
  route.stops.insert(route.stops.begin() + best.second, {stop.id, std::nullopt, Minutes(-1), std::nullopt});
}

/// The old route with the new one's customers, and with as many of its old times as they leave. The nights stay where
/// the new plan has them.
PlannedRoute in_old_order(const Problem& problem, const Stays& stays, PlannedRoute old, const PlannedRoute& now) {
  old.overnight = now.overnight;
  std::set<std::string> newcomers;
  for (const PlannedStop& stop : now.stops) {
    if (stop.kind == StopKind::customer) newcomers.insert(stop.id);
  }
  std::erase_if(old.stops, [&](const PlannedStop& stop) {
    return stop.kind == StopKind::customer ? newcomers.erase(stop.id) == 0
                                           : stop.kind != StopKind::driver_break && !problem.find(stop.kind, stop.id);
  });
  for (const PlannedStop& stop : now.stops) {
    if (newcomers.contains(stop.id)) insert_cheaply(problem, stays, stop, old);
  }
  const auto last_call = [](const PlannedRoute& route) {
    const auto last = std::find_if(route.stops.rbegin(), route.stops.rend(),
                                   [](const PlannedStop& stop) { return stop.kind != StopKind::driver_break; });
    return last != route.stops.rend() ? last->id : "";
  };
  // A reload on a tour serves its other days too.
  const bool is_on_tour = now.overnight || stays.before(now) != nullptr;
  if (is_on_tour && ((now.overnight && last_call(old) != last_call(now)) || problem.has_reloads())) return now;
  check::keep_times(problem, old, stays.before(now));
  return old;
}

class Restorer {
 public:
  Restorer(const Problem& problem, const Plan& plan)
      : problem_(problem), new_(plan), stays_(problem, plan.routes), trial_(plan) {}

  /// Old times come before an old order alone. Returns nothing if the result breaks a rule between routes.
  std::optional<Plan> run(std::span<const PlannedRoute> old) {
    std::map<RouteKey, const PlannedRoute*> earlier;
    for (const PlannedRoute& route : old) earlier.emplace(RouteKey{route.day, route.vehicle}, &route);
    for (PlannedRoute& route : trial_.routes) {
      if (const auto found = earlier.find({route.day, route.vehicle}); found != earlier.end())
        route = in_old_order(problem_, stays_, *found->second, route);
    }
    for (const std::size_t index : broken_routes())
      check::add_times(problem_, trial_.routes[index], stays_.before(trial_.routes[index]));
    for (const std::size_t index : broken_routes()) trial_.routes[index] = new_.routes[index];
    keep_what_pays();
    trial_.cost = check::check(problem_, trial_).cost;
    if (!check::check(problem_, trial_).valid()) return std::nullopt;
    return std::move(trial_);
  }

 private:
  std::vector<std::size_t> broken_routes() const {
    std::set<RouteKey> broken;
    for (const check::Fault& fault : check::check(problem_, trial_).faults) {
      if (fault.day) broken.emplace(*fault.day, fault.vehicle);
    }
    std::vector<std::size_t> indices;
    for (std::size_t index = 0; index < trial_.routes.size(); ++index) {
      if (broken.contains({trial_.routes[index].day, trial_.routes[index].vehicle})) indices.push_back(index);
    }
    return indices;
  }

  void keep_what_pays() {
    std::vector<std::size_t> paying;
    double total = 0;
    for (std::size_t index = 0; index < trial_.routes.size(); ++index) {
      const double cost = cost_of(problem_, trial_.routes[index]);
      const double saving = cost - cost_of(problem_, new_.routes[index]);
      if (saving <= least_route_saving * cost) continue;
      paying.push_back(index);
      total += saving;
    }
    if (total <= least_plan_saving * new_.cost.value()) return;
    for (const std::size_t index : paying) trial_.routes[index] = new_.routes[index];
  }

  const Problem& problem_;
  const Plan& new_;
  Stays stays_;
  Plan trial_;
};

}  // namespace

void restore_order(const Problem& problem, std::span<const PlannedRoute> old, Plan& plan) {
  if (std::optional<Plan> restored = Restorer(problem, plan).run(old)) plan = std::move(*restored);
}

}  // namespace rondo
