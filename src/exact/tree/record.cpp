#include "exact/tree/record.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace rondo::exact {

Record::Record(const Instance& instance, const Options& options)
    : instance_(instance), cost_(options.start_cost.value_or(Cost::unlimited()).value()) {}

double Record::cutoff() const {
  const double cost = cost_;
  if (cost == infinity) return 1.01 * instance_.ceiling() + 1;
  const double step = instance_.cost_step();
  // The start may have a cost that the relaxed problem cannot have.
  const double next = step > 0 ? step * (std::ceil(cost / step - 1e-6) - 0.99) : cost;
  return std::min(next, cost - optimality_tolerance(cost));
}

double Record::rounded(double bound) const {
  if (bound >= cutoff()) return cost_;
  const double step = instance_.cost_step();
  return std::max(0.0, step > 0 ? step * std::ceil(bound / step - 0.01) : bound);
}

/// Each customer has an allowed schedule, or none, and no day has too many routes.
bool Record::is_plan(std::span<const RoutePtr> routes) const {
  std::vector<Schedule> schedules(instance_.customers());
  std::map<std::pair<Day, int>, int> used;
  for (const RoutePtr& route : routes) {
    if (++used[{route->day, route->group}] > instance_.vehicles(route->group, route->day)) return false;
    for (const Step step : route->steps)
      schedules[step.customer].push_back(instance_.find_part(step.customer, route->day, step.span));
  }
  const Domain whole(instance_);
  for (int customer = 0; customer < instance_.customers(); ++customer) {
    Schedule& schedule = schedules[customer];
    if (schedule.empty()) continue;
    std::ranges::sort(schedule);
    const auto price = [&](int part) { return std::ranges::binary_search(schedule, part) ? -1 : 1000; };
    if (whole.cheapest_schedule(customer, price).second != schedule) return false;
  }
  return true;
}

bool Record::offer(std::vector<RoutePtr> routes) {
  const double cost = plan_cost(instance_, routes);
  if (cost == infinity || !is_plan(routes)) return false;
  const std::scoped_lock lock(mutex_);
  if (cost < cost_ - 1e-3 * optimality_tolerance(cost)) {
    cost_ = cost;
    routes_ = std::move(routes);
  }
  return true;
}

/// Routes that differ only in their order or their windows may share a value of 1. The cheapest stands for them.
bool Record::offer(std::span<const Use> uses) {
  std::map<std::tuple<Day, int, std::vector<std::pair<int, int>>>, Use> alike;
  for (const Use& use : uses) {
    std::vector<std::pair<int, int>> visits(use.route->steps.size());
    std::ranges::transform(use.route->steps, visits.begin(),
                           [](Step step) { return std::pair<int, int>(step.customer, step.span); });
    std::ranges::sort(visits);
    Use& known = alike[{use.day, use.route->group, std::move(visits)}];
    known = {known.route && known.route->cost <= use.route->cost ? known.route : use.route, use.day,
             known.value + use.value};
  }
  std::vector<RoutePtr> routes;
  for (const auto& [key, use] : alike) {
    if (use.value > 1e-5 && use.value < 1 - 1e-5) return false;
    if (use.value > 0.5) routes.push_back(make_route(instance_, use.day, use.route->group, use.route->steps));
  }
  return std::ranges::count(routes, nullptr) == 0 && offer(std::move(routes));
}

Proof Record::proof(double bound, bool finished, const char* method) const {
  Proof proof;
  proof.lower_bound = Cost(rounded(bound));
  proof.finished = finished;
  proof.method = method;
  proof.relaxed = Instance::relaxed(instance_.problem());
  proof.cost = Cost(cost_);
  if (routes_ && proof.relaxed.empty()) proof.routes = to_plan(instance_, *routes_);
  return proof;
}

}  // namespace rondo::exact
