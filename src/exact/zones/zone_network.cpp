#include "exact/zones/zone_network.hpp"

#include <cmath>

#include "exact/data/support.hpp"
#include "exact/zones/zone_bounds.hpp"

namespace rondo::exact {

bool suits_zone_bounds(const Problem& problem) {
  return problem.is_zoned() && uses_only(problem, zone_support().listed()) &&
         std::ranges::all_of(problem.customers(),
                             [](const Customer& customer) { return customer.supply_point.has_value(); });
}

ZoneNetwork::ZoneNetwork(const Problem& problem, std::span<const Access> access)
    : problem_(problem), customers_(problem.supply_points().size()), capacity_(problem.load_units().size()) {
  for (int customer = 0; customer < std::ssize(access); ++customer) {
    if (access[customer].possible()) customers_[*problem.customers()[customer].supply_point].push_back(customer);
  }
  for (const VehicleEntry& entry : problem.fleet()) {
    vehicles_ += entry.days[0] ? entry.count.value_or(1) : 0;
    for (std::size_t unit = 0; unit < capacity_.size(); ++unit)
      capacity_[unit] = std::max(capacity_[unit], widened(entry.capacity[unit]));
    rates_.per_distance = std::min(rates_.per_distance, entry.rates.per_distance);
    rates_.per_minute = std::min(rates_.per_minute, entry.rates.per_minute);
  }
}

int ZoneNetwork::least_trips(int zone) const {
  double trips = 0;
  for (std::size_t unit = 0; unit < capacity_.size(); ++unit) {
    double load = 0;
    double halves = 0;
    for (const int customer : customers_[zone]) {
      const double own = problem_.customers()[customer].penalty ? 0 : demand(customer)[unit];
      load += own;
      halves += 2 * own > capacity_[unit] + rule_tolerance ? 1 : 0;
    }
    trips = std::max({trips, halves, std::ceil(load / (capacity_[unit] + rule_tolerance) - 1e-9)});
  }
  const auto is_required = [&](int customer) { return !problem_.customers()[customer].penalty; };
  return std::max(static_cast<int>(trips), std::ranges::any_of(customers_[zone], is_required) ? 1 : 0);
}

bool ZoneNetwork::fits(const Load& load) const {
  return std::ranges::equal(load, capacity_,
                            [](double amount, double most) { return amount <= most + rule_tolerance; });
}

ZoneNetwork::Move ZoneNetwork::move(Leg leg) const {
  if (!leg.exists()) return {infinity, infinity};
  return {rates_.per_distance * leg.distance.value() + rates_.per_minute * leg.time.value(), leg.time.value()};
}

/// The least distance and the least time, perhaps through different stations.
Leg ZoneNetwork::best_way(Place from, int zone) const {
  const Travel& travel = problem_.travel();
  Leg best = travel.leg(from, place(zone));
  for (int station = 0; has_shortcuts(problem_) && station < problem_.sites(StopKind::wait); ++station) {
    const Place middle = problem_.place(StopKind::wait, station);
    const Leg way = travel.leg(from, middle) + travel.leg(middle, place(zone));
    best = {std::min(best.distance, way.distance), std::min(best.time, way.time)};
  }
  return best;
}

double ZoneNetwork::start_cost(int zone) const {
  double least = infinity;
  for (const VehicleEntry& entry : problem_.fleet()) {
    const double way = to_supply(problem_.depot_place(entry.start), entry.shift.on(0).from.value(), zone);
    least = std::min(least, (entry.rates.per_day + entry.rates.per_horizon).value() + way);
  }
  return least;
}

double ZoneNetwork::home_cost(Place from) const {
  double least = infinity;
  for (const VehicleEntry& entry : problem_.fleet())
    least = std::min(least, move(problem_.travel().leg(from, problem_.depot_place(entry.end))).cost);
  return least;
}

ZoneNetwork::Move ZoneNetwork::to_customer(Place from, int customer) const {
  const Customer& own = problem_.customers()[customer];
  const Place to = problem_.customer_place(customer);
  Move way =
      move(problem_.travel().leg(from, to) + Leg{{}, problem_.travel().moves(from, to) ? own.setup : Minutes(0)});
  way.cost += rates_.per_minute * own.terms.on(0).service.value();
  return way;
}

double ZoneNetwork::to_supply(Place from, double leave, int zone) const {
  if (leave > widened(opens(zone)) + rule_tolerance) return infinity;
  const Move way = move(best_way(from, zone));
  return leave + way.time > widened(opens(zone)) + rule_tolerance
             ? infinity
             : way.cost + rates_.per_minute * (loaded(zone) - opens(zone));
}

double ZoneNetwork::served(int customer, double arrival) const {
  const Terms& terms = problem_.customers()[customer].terms.on(0);
  double start = infinity;
  for (const Window window : terms.windows) {
    if (arrival <= widened(window.to.value()) + rule_tolerance)
      start = std::min(start, std::max(arrival, window.from.value()));
  }
  return start + terms.service.value();
}

Proof ZoneNetwork::proof(double bound, bool finished, const char* method) const {
  Proof proof;
  proof.lower_bound = Cost(std::max(0.0, bound));
  proof.finished = finished;
  proof.method = method;
  proof.relaxed = names_in_use(problem_, zone_support().relaxed);
  return proof;
}

}  // namespace rondo::exact
