#include "rounds/plans/due_visits.hpp"

#include <algorithm>

namespace rondo {

std::vector<DueVisits> due_visits(const Problem& problem, const Plan& plan) {
  std::vector<DueVisits> visits(problem.customers().size());
  for (const PlannedRoute& route : plan.routes) {
    for (const PlannedStop& stop : route.stops) {
      if (const std::optional<int> customer = problem.find_customer(stop.id))
        visits[*customer].push_back({route.day, route.day, route.vehicle});
    }
  }
  const std::span exceptions = plan.exceptions ? std::span(*plan.exceptions) : std::span<const Exception>();
  for (const Exception& exception : exceptions) {
    const std::optional<int> customer = problem.find_customer(exception.id);
    if (!customer || exception.kind == ExceptionKind::late || !exception.day) continue;
    const auto visit = std::ranges::find(visits[*customer], exception.day, &DueVisit::day);
    if (visit == visits[*customer].end()) continue;
    if (exception.kind == ExceptionKind::moved) visit->due = exception.due;
    visit->is_stand_in = visit->is_stand_in || exception.kind == ExceptionKind::stand_in;
  }
  for (const Exception& exception : exceptions) {
    const std::optional<int> customer = problem.find_customer(exception.id);
    if (customer && exception.kind == ExceptionKind::skipped &&
        std::ranges::count(visits[*customer], exception.due, &DueVisit::due) == 0)
      visits[*customer].push_back({exception.due, std::nullopt, "", false, exception.is_declined});
  }
  for (DueVisits& own : visits) std::ranges::stable_sort(own, {}, &DueVisit::due);
  return visits;
}

std::string usual_driver(const DueVisits& visits) {
  const auto is_usual = [](const DueVisit& visit) { return !visit.is_stand_in && !visit.vehicle.empty(); };
  const auto last = std::find_if(visits.rbegin(), visits.rend(), is_usual);
  return last != visits.rend() ? last->vehicle : "";
}

}  // namespace rondo
