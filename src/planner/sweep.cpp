#include "planner/sweep.hpp"

#include <fmt/core.h>

#include <set>

#include "base/error.hpp"

namespace rondo {

std::vector<std::vector<std::string>> combinations(const std::vector<Axis>& axes) {
  std::vector<std::vector<std::string>> all(1);
  for (const auto& [name, values] : axes) {
    if (values.empty()) throw InputError(name, "has no value; write them after the = with commas between");
    if (all.size() * values.size() > limits::what_ifs)
      throw InputError(name,
                       fmt::format("makes more than {} combinations; sweep fewer values at a time", limits::what_ifs));
    for (const std::vector<std::string>& head : std::exchange(all, {})) {
      for (const std::string& value : values) all.emplace_back(head).push_back(value);
    }
  }
  return all;
}

Outcome outcome_of(const Problem& problem, const Plan& plan, std::vector<std::string> values) {
  Outcome outcome{std::move(values), plan.status, plan.cost, plan.cost};
  std::set<std::string> vehicles;
  std::set<std::string_view> served;
  for (const PlannedRoute& route : plan.routes) {
    outcome.distance += route.distance.value_or(Distance(0));
    outcome.work += route.back.value_or(route.departure) - route.departure;
    vehicles.insert(route.vehicle);
    for (const PlannedStop& stop : route.stops) {
      if (stop.kind == StopKind::customer) served.insert(stop.id);
    }
  }
  for (const Unserved& absent : plan.unserved)
    outcome.driving_cost =
        outcome.driving_cost - problem.customers()[problem.find_customer(absent.id).value()].penalty.value_or(Cost(0));
  outcome.served = static_cast<int>(served.size());
  outcome.customers = outcome.served + static_cast<int>(plan.unserved.size());
  outcome.routes = static_cast<int>(plan.routes.size());
  outcome.vehicles = static_cast<int>(vehicles.size());
  return outcome;
}

}  // namespace rondo
