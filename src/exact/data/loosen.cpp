#include "exact/data/loosen.hpp"

#include <algorithm>

#include "model/features.hpp"

namespace rondo::exact {
namespace {

/// Driving is taken to need as long as serving.
bool is_bound_by_load(const Problem& problem) {
  Load load(problem.load_units().size());
  double work = 0;
  for (const Customer& customer : problem.customers()) {
    work += 2 * customer.terms.usual().service.value();
    for (std::size_t unit = 0; unit < load.size(); ++unit) load[unit] += customer.terms.usual().demand[unit];
  }
  const VehicleEntry& entry = problem.fleet().front();
  const double routes = work / std::min(entry.max_duration, entry.shift.usual().to - entry.shift.usual().from).value();
  for (std::size_t unit = 0; unit < load.size(); ++unit) {
    if (load[unit] / entry.capacity[unit] > routes) return true;
  }
  return false;
}

ProblemData without_windows(const Problem& problem) {
  ProblemData data = problem.data();
  for (Customer& customer : data.customers)
    customer.terms = customer.terms.map([](const Terms& terms) {
      return Terms{{Window{}}, terms.demand, terms.service};
    });
  return data;
}

}  // namespace

std::vector<Loosened> loosen(const Problem& problem) {
  using enum Feature;
  std::vector<Loosened> ladder;
  if (problem.is_zoned()) return ladder;
  ProblemData data = without_windows(problem);
  std::vector<std::string> dropped = names_in_use(problem, {windows});
  if (is_bound_by_load(problem)) {
    dropped = names_in_use(problem, {windows, shift, max_duration});
    for (VehicleEntry& entry : data.fleet)
      std::tie(entry.shift, entry.max_duration) = std::pair(ByDay<Window>(), Minutes::unlimited());
  } else if (!problem.load_units().empty()) {
    dropped.emplace_back("capacity");
    for (VehicleEntry& entry : data.fleet) std::ranges::fill(entry.capacity, infinity);
  }
  if (!dropped.empty()) ladder.push_back({Problem(std::move(data)), std::move(dropped)});

  if (uses(problem, windows) && uses(problem, max_duration)) {
    data = problem.data();
    for (VehicleEntry& entry : data.fleet) entry.max_duration = Minutes::unlimited();
    ladder.push_back({Problem(std::move(data)), names_in_use(problem, {max_duration})});
  }
  return ladder;
}

}  // namespace rondo::exact
