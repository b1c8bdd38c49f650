#include "exact/data/ways.hpp"

namespace rondo::exact {
namespace {

void shorten(Leg& leg, Leg other) { leg = {std::min(leg.distance, other.distance), std::min(leg.time, other.time)}; }

}  // namespace

Ways::Ways(const Problem& problem) : problem_(problem) {
  if (!problem.is_zoned() && !problem.has_reloads()) return;
  for (const StopKind kind : waypoint_kinds) {
    for (int index = 0; index < problem.sites(kind); ++index) waypoints_.push_back(problem.place(kind, index));
  }
  if (!has_shortcuts(problem)) return;
  const std::size_t count = waypoints_.size();
  for (Place from = 0; from < problem.travel().places(); ++from) {
    for (const Place to : waypoints_) to_waypoints_.push_back(problem.travel().leg(from, to));
  }
  for (std::size_t via = 0; via < count; ++via) {
    for (Place from = 0; from < problem.travel().places(); ++from) {
      for (std::size_t to = 0; to < count; ++to)
        shorten(to_waypoints_[from * count + to],
                to_waypoints_[from * count + via] + to_waypoints_[waypoints_[via] * count + to]);
    }
  }
}

Leg Ways::between(Place from, Place to) const {
  Leg best = problem_.travel().leg(from, to);
  for (std::size_t last = 0; last < waypoints_.size() && !to_waypoints_.empty() && from != nowhere; ++last)
    shorten(best, to_waypoints_[from * waypoints_.size() + last] + problem_.travel().leg(waypoints_[last], to));
  return best;
}

Leg Ways::to_customer(Place from, int customer) const {
  const Place to = problem_.customer_place(customer);
  const bool parks = !has_waypoints() && problem_.travel().moves(from, to);
  return between(from, to) + Leg{{}, parks ? problem_.customers()[customer].setup : Minutes(0)};
}

Leg Ways::home(Place from, const VehicleEntry& entry) const {
  const Place end = problem_.depot_place(entry.end);
  if (!entry.end_empty) return between(from, end);
  Leg best{Distance::unlimited(), Minutes::unlimited()};
  for (const int facility : entry.reloads) {
    const Place there = problem_.place(StopKind::reload, facility);
    shorten(best, between(from, there) + problem_.travel().leg(there, end));
  }
  return best;
}

}  // namespace rondo::exact
