#include "support/units.hpp"

#include <algorithm>

namespace rondo::testing {
namespace {

/// Writes the legs out as matrices, so that times and distances can have units of their own.
TravelSettings travel_in_units(const Problem& problem, UnitFactors factors) {
  TravelSettings travel;
  travel.metric = Metric::matrix;
  travel.geographic = problem.travel().settings().geographic;
  std::vector<Place> places;
  for (int depot = 0; const Site& site : problem.depots()) {
    travel.ids.push_back(site.id);
    places.push_back(problem.depot_place(depot++));
  }
  for (const StopKind kind : {StopKind::customer, StopKind::supply, StopKind::wait}) {
    for (int index = 0; index < problem.sites(kind); ++index) {
      travel.ids.push_back(problem.site(kind, index).id);
      places.push_back(problem.place(kind, index));
    }
  }
  for (const Place from : places) {
    for (const Place to : places) {
      travel.distances.push_back(factors.distance * problem.travel().leg(from, to).distance.value());
      travel.durations.push_back(factors.time * problem.travel().leg(from, to).time.value());
    }
  }
  return travel;
}

}  // namespace

Problem in_units(const Problem& problem, UnitFactors factors) {
  const auto time = [&](Minutes minutes) { return Minutes(factors.time * minutes.value()); };
  const auto hours = [&](Window window) { return Window{time(window.from), time(window.to)}; };
  const auto price = [&](Cost cost) { return Cost(factors.price * cost.value()); };
  ProblemData data = problem.data();
  if (factors.time != 1 || factors.distance != 1) data.travel = travel_in_units(problem, factors);
  for (SupplyPoint& point : data.supply_points) {
    for (Minutes* minutes : {&point.opens, &point.loading, &point.max_wait}) *minutes = time(*minutes);
  }
  for (VehicleEntry& entry : data.fleet) {
    for (double& amount : entry.capacity) amount *= factors.load;
    entry.shift = entry.shift.map(hours);
    entry.max_duration = time(entry.max_duration);
    entry.max_distance = Distance(factors.distance * entry.max_distance.value());
    entry.rates = {entry.rates.per_distance * factors.price / factors.distance,
                   entry.rates.per_minute * factors.price / factors.time, price(entry.rates.per_day),
                   price(entry.rates.per_horizon)};
  }
  for (Customer& customer : data.customers) {
    customer.terms = customer.terms.map([&](Terms terms) {
      std::ranges::transform(terms.windows, terms.windows.begin(), hours);
      for (double& amount : terms.demand) amount *= factors.load;
      terms.service = time(terms.service);
      return terms;
    });
    for (Minutes* minutes : {&customer.setup, &customer.time_spread, &customer.time_band}) *minutes = time(*minutes);
    if (customer.penalty) customer.penalty = price(*customer.penalty);
  }
  return Problem(std::move(data));
}

}  // namespace rondo::testing
