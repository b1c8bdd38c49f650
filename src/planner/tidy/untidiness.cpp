#include "planner/tidy/untidiness.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "routing/crossing.hpp"

namespace rondo {
namespace {

double share_of(int part, int whole) { return whole == 0 ? 0 : 1.0 * part / whole; }

double shifted_share(const std::vector<std::vector<Encounter>>& calls) {
  int repeats = 0;
  int shifts = 0;
  for (const std::vector<Encounter>& own : calls) {
    std::array<std::optional<Minutes>, 7> last;
    for (const Encounter& call : own) {
      const std::optional<Minutes> before = std::exchange(last[call.day % 7], call.start);
      repeats += before ? 1 : 0;
      shifts += before && std::abs((call.start - *before).value()) > steady_limit.value() + 1e-6 ? 1 : 0;
    }
  }
  return share_of(shifts, repeats);
}

/// Gives the corners anticlockwise, by Andrew's monotone chain.
std::vector<Point> convex_hull(std::vector<Point> points) {
  std::ranges::sort(points);
  std::vector<Point> hull;
  for (int half = 0; half < 2 && !points.empty(); ++half) {
    const std::size_t first = hull.size();
    for (const Point point : points) {
      while (hull.size() >= first + 2 && side_of(hull[hull.size() - 2], hull.back(), point) <= 0) hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

bool encloses(std::span<const Point> hull, Point point) {
  for (std::size_t corner = 0; corner < hull.size(); ++corner) {
    if (side_of(hull[corner], hull[(corner + 1) % hull.size()], point) <= 0) return false;
  }
  return !hull.empty();
}

double intruding_share(const Problem& problem, const std::vector<std::vector<Encounter>>& calls) {
  std::vector<std::vector<Point>> points(problem.vehicles().size());
  for (std::size_t customer = 0; customer < calls.size(); ++customer) {
    const std::optional<Point>& point = problem.customers()[customer].point;
    if (point && !calls[customer].empty()) points[main_driver(calls[customer])].push_back(*point);
  }
  std::erase_if(points, [](const std::vector<Point>& own) { return own.empty(); });
  std::vector<std::vector<Point>> hulls(points.size());
  std::ranges::transform(points, hulls.begin(), convex_hull);
  int served = 0;
  int inside = 0;
  for (std::size_t driver = 0; driver < points.size(); ++driver) {
    for (const Point point : points[driver]) {
      const auto is_intruded = [&](const std::vector<Point>& hull) {
        return &hull != &hulls[driver] && encloses(hull, point);
      };
      ++served;
      inside += std::ranges::any_of(hulls, is_intruded) ? 1 : 0;
    }
  }
  return share_of(inside, served);
}

}  // namespace

std::vector<std::vector<Encounter>> calls_of(const Problem& problem, std::span<const PlannedRoute> routes) {
  std::vector<std::vector<Encounter>> calls(problem.customers().size());
  for (const PlannedRoute& route : routes) {
    const int vehicle = problem.find_vehicle(route.vehicle).value();
    for (const PlannedStop& stop : route.stops) {
      if (stop.kind == StopKind::customer)
        calls[problem.find_customer(stop.id).value()].push_back({route.day, vehicle, stop.start});
    }
  }
  for (std::vector<Encounter>& own : calls) std::ranges::sort(own, {}, &Encounter::day);
  return calls;
}

int main_driver(std::span<const Encounter> calls) {
  const auto visits = [&](const Encounter& call) {
    return std::ranges::count(calls, call.vehicle, &Encounter::vehicle);
  };
  return std::ranges::max(calls, {}, visits).vehicle;
}

Untidiness::Untidiness(const Problem& problem, std::span<const PlannedRoute> routes) {
  const std::vector<std::vector<Encounter>> calls = calls_of(problem, routes);
  shifted = shifted_share(calls);
  intruding = intruding_share(problem, calls);
}

}  // namespace rondo
