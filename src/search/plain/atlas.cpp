#include "search/plain/atlas.hpp"

#include <algorithm>

#include "search/coupling/constraints.hpp"
#include "search/data/curve.hpp"
#include "search/plain/far_first.hpp"

namespace rondo::search {
namespace {

/// From here to its double, the numbers of single precision are the whole ones.
constexpr float first_coarse_float = 0x1p23F;
/// It turns rounding to the nearest into rounding down, and leaves a whole number as it is.
constexpr float downward_bias = -0.4999F;
/// Lengths that are not rounded are off by less than this share.
constexpr double length_error = 1e-5;

double minutes_per_distance(const Instance& instance, const Shift& shift) {
  return instance.float_travel().minutes_per_distance * shift.pace;
}

double cost_per_distance(const Instance& instance, const Shift& shift) {
  return shift.per_distance + shift.per_minute * minutes_per_distance(instance, shift);
}

}  // namespace

bool is_plain_day(const Instance& instance, const SolutionSnapshot& plan) {
  if (!suits_far_first(instance) || std::ssize(instance.servable()) <= Atlas::near_count) return false;
  const Shift& shift = instance.groups().front().shifts.on(0);
  const TravelSettings& travel = instance.problem().travel().settings();
  const bool rounds_time_apart = travel.metric == Metric::haversine && travel.rounding != Rounding::none;
  const bool costs_length = cost_per_distance(instance, shift) > 0 && shift.overtime.per_minute == 0 &&
                            !instance.has_surcharges() && !instance.has_setups() && !rounds_time_apart;
  const bool has_few_limits = instance.load_units() <= 1 &&
                              instance.problem().entry_of(0).max_distance == Distance::unlimited() &&
                              !instance.has_nights() && InterRouteConstraints(instance, instance.overheads()).empty();
  const auto is_required = [&](int customer) { return instance.client(customer).required; };
  return costs_length && has_few_limits && plan.objective.loss.empty() &&
         std::ranges::all_of(instance.servable(), is_required);
}

Atlas::Atlas(const Instance& instance, const SolutionSnapshot& plan)
    : instance_(instance), sites_(instance.servable().size()), site_of_(instance.customers()) {
  const Duty& shift = instance.groups().front().shifts.on(0);
  const FloatTravel& travel = instance.float_travel();
  const bool rounds = travel.rounding_scale > 0;
  if (rounds) scale_ = travel.rounding_scale;
  const double minute = scale_ / minutes_per_distance(instance, shift);
  const auto spot_of = [&](Place place) {
    Spot spot = travel.position(place);
    for (float& coordinate : spot) coordinate *= static_cast<float>(scale_);
    return spot;
  };
  depot_ = spot_of(shift.start);
  if (instance.load_units() > 0) capacity_ = shift.rules.get<Capacity>().most(0) + tolerance / 2;
  longest_ = shift.max_duration * minute * (rounds ? 1 : 1 - length_error);
  rate_ = cost_per_distance(instance, shift) / scale_;
  charge_ = static_cast<float>(shift.per_day / rate_);
  curvature_ = travel.curvature;
  rounder_ = rounds ? 1.5F * first_coarse_float : 0;
  bias_ = rounds && travel.rounding_bias == 0 ? downward_bias : 0;

  for (int site = 0; const int customer : along_curve(instance)) site_of_[customer] = site++;
  for (const StoredRoute& route : plan.routes) {
    for (const Visit visit : route.visits) {
      const Stop stop = instance.stop(visit, 0);
      sites_[site_of(visit.customer)] = {.visit = visit,
                                         .spot = spot_of(stop.place),
                                         .way_home = length(spot_of(stop.place), depot_),
                                         .load = instance.load_units() > 0 ? Capacity::delivery(stop, 0) : 0,
                                         .service = stop.service.duration * shift.service_factor * minute};
    }
  }
  for (Site& site : sites_) {
    const std::span others = instance.neighbours(site.visit.customer).subspan(1, near_count);
    std::ranges::transform(others, site.near.begin(), [&](int other) {
      return Near{site_of(other), length(site.spot, sites_[site_of(other)].spot)};
    });
  }
}

std::vector<Atlas::Path> Atlas::paths_of(const SolutionSnapshot& plan) const {
  std::vector<Path> paths;
  for (const StoredRoute& route : plan.routes) {
    Path& path = paths.emplace_back();
    for (const Visit visit : route.visits) path.push_back(site_of(visit.customer));
  }
  return paths;
}

std::vector<StoredRoute> Atlas::routes_of(const std::vector<Path>& paths) const {
  std::vector<StoredRoute> routes;
  for (const Path& path : paths) {
    StoredRoute& route = routes.emplace_back();
    for (const int site : path) route.visits.push_back(sites_[site].visit);
  }
  return routes;
}

}  // namespace rondo::search
