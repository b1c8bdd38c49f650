#include "search/stages/elimination.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>

#include "search/data/instance.hpp"

namespace rondo::search {
namespace {

/// Of the budget that is left at the time.
constexpr double opening_share = 0.15;
constexpr double attempt_share = 0.12;
/// So much of the whole is always left for the fleet that remains.
constexpr double closing_share = 0.4;
constexpr int most_failures = 4;

/// Vehicles to take off the road, and perhaps an unused one to put in their place.
struct Cutback {
  std::vector<int> out;
  std::optional<int> in;
};

class Eliminator {
 public:
  Eliminator(const Problem& problem, const Options& options, const std::function<Result(const Options&)>& search)
      : problem_(problem), search_(search), left_(options), start_(now()) {}

  Result run(const Budget& whole) {
    best_ = spend(left_, opening_share);
    std::vector<Cutback> cutbacks = list_cutbacks();
    for (int failures = 0; failures < std::min<int>(most_failures, std::ssize(cutbacks));) {
      if (whole.progress(start_, steps_) > 1 - closing_share || left_.ended()) break;
      failures = attempt(cutbacks[failures]) ? 0 : failures + 1;
      if (failures == 0) cutbacks = list_cutbacks();
    }
    Options closing = left_;
    closing.start = best_.routes;
    if (problem_.rules().fewest_vehicles) closing.grounded = unused_vehicles(problem_, best_.routes);
    Result result = left_.ended() ? best_ : spend(closing, 1);
    result.steps = steps_;
    return result;
  }

 private:
  Result spend(Options options, double share) {
    if (share < 1) options.budget = left_.budget.part(share);
    Result result = search_(options);
    steps_ += result.steps;
    if (left_.budget.steps) *left_.budget.steps -= result.steps;
    return result;
  }

  int vehicle_of(const PlannedRoute& route) const { return problem_.find_vehicle(route.vehicle).value(); }

  /// The least busy vehicle; the two least busy for an unused one of each other entry; then each of the rest.
  std::vector<Cutback> list_cutbacks() const {
    std::map<int, std::size_t> stops;
    for (const PlannedRoute& route : best_.routes) stops[vehicle_of(route)] += route.stops.size();
    std::vector<Cutback> cutbacks;
    cutbacks.reserve(stops.size());
    for (const auto& [vehicle, count] : stops) cutbacks.push_back({{vehicle}, std::nullopt});
    std::ranges::stable_sort(cutbacks, {}, [&](const Cutback& cutback) { return stops[cutback.out.front()]; });
    if (cutbacks.size() < 2) return cutbacks;
    const std::vector<int> pair{cutbacks[0].out.front(), cutbacks[1].out.front()};
    std::set<int> entries{problem_.vehicles()[pair[0]].entry};
    for (int vehicle = 0; vehicle < std::ssize(problem_.vehicles()); ++vehicle) {
      if (!stops.contains(vehicle) && entries.insert(problem_.vehicles()[vehicle].entry).second)
        cutbacks.insert(cutbacks.begin() + 1, {pair, vehicle});
    }
    return cutbacks;
  }

  /// The best routes without any visit to the customers of these vehicles.
  std::vector<PlannedRoute> routes_without(const std::vector<int>& vehicles) const {
    std::unordered_set<std::string> displaced{""};
    for (const PlannedRoute& route : best_.routes) {
      if (std::ranges::count(vehicles, vehicle_of(route)) == 0) continue;
      for (const PlannedStop& stop : route.stops) {
        if (stop.kind == StopKind::customer) displaced.insert(stop.id);
      }
    }
    std::vector<PlannedRoute> routes = best_.routes;
    for (PlannedRoute& route : routes)
      std::erase_if(route.stops, [&](const PlannedStop& stop) { return displaced.contains(stop.id); });
    std::erase_if(routes, [](const PlannedRoute& route) {
      return std::ranges::count(route.stops, StopKind::customer, &PlannedStop::kind) == 0;
    });
    return routes;
  }

  bool needs_more_exceptions(const Result& result) const {
    return result.rank.loss == best_.rank.loss &&
           result.rank.steering > best_.rank.steering + 1e-3 * best_.cost.value();
  }

  bool attempt(const Cutback& cutback) {
    const bool fewest = problem_.rules().fewest_vehicles;
    const std::vector<PlannedRoute> start = routes_without(cutback.out);
    Options options = left_;
    options.start = start;
    options.seed += ++attempts_;
    options.grounded = unused_vehicles(problem_, best_.routes);
    for (const int vehicle : cutback.out) options.grounded[vehicle] = true;
    if (cutback.in) options.grounded[*cutback.in] = false;
    if (fewest) options.enough = best_.rank.loss;
    if (left_.progress)
      options.progress = [&](Cost, int, int) { left_.progress(best_.cost, best_.missing, best_.rank.lost); };
    Result result = spend(options, attempt_share);
    // A vehicle is not saved by making exceptions.
    if (best_.rank.loss < result.rank.loss || (fewest ? needs_more_exceptions(result) : !(result.rank < best_.rank)))
      return false;
    best_ = std::move(result);
    return true;
  }

  const Problem& problem_;
  const std::function<Result(const Options&)>& search_;
  Options left_;
  Time start_;
  Result best_;
  std::int64_t steps_ = 0;
  int attempts_ = 0;
};

}  // namespace

bool counts_vehicles(const Problem& problem) {
  return problem.rules().fewest_vehicles || std::ranges::any_of(problem.fleet(), [&](const VehicleEntry& entry) {
           return entry.rates.per_horizon > Cost(0) && !charges_by_route(problem);
         });
}

std::vector<bool> unused_vehicles(const Problem& problem, std::span<const PlannedRoute> routes) {
  std::vector<bool> unused(problem.vehicles().size(), true);
  for (const PlannedRoute& route : routes) unused[problem.find_vehicle(route.vehicle).value()] = false;
  return unused;
}

Result eliminate_vehicles(const Problem& problem, const Options& options,
                          const std::function<Result(const Options&)>& search) {
  return Eliminator(problem, options, search).run(options.budget);
}

}  // namespace rondo::search
