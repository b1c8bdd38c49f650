#include "compact/zones/driving.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "routing/proof.hpp"

namespace rondo::compact {
namespace {

class Driver {
 public:
  Driver(const MoveNetwork& network, std::span<const Move> chosen) : network_(network), problem_(network.problem()) {
    for (const Move& move : chosen) left_.emplace(std::pair(move.vehicle, move.from), move);
  }

  Driven run() && {
    for (int vehicle = 0; vehicle < std::ssize(problem_.vehicles()); ++vehicle) drive_route(vehicle);
    // What no route has reached is a cycle of customers.
    while (!left_.empty()) driven_.faults.push_back(take_from(left_.begin()->first.first, left_.begin()->first.second));
    for (int node = network_.zones(); node < network_.depot(); ++node) {
      if (!served_.contains(node))
        driven_.cost += network_.node(node).customer->penalty.value_or(Cost::unlimited()).value();
    }
    return std::move(driven_);
  }

 private:
  std::vector<Move> take_from(int vehicle, int node) {
    std::vector<Move> moves;
    while (const auto next = left_.extract({vehicle, moves.empty() ? node : moves.back().to}))
      moves.push_back(next.mapped());
    return moves;
  }

  void drive_route(int vehicle) {
    const std::vector<Move> moves = take_from(vehicle, network_.depot());
    if (std::ranges::none_of(moves, [&](const Move& move) { return network_.is_customer(move.to); })) return;
    const VehicleEntry& entry = problem_.entry_of(vehicle);
    Minutes clock =
        std::max(entry.shift.on(0).from, network_.node(moves.front().to).starts.from - moves.front().leg.time);
    PlannedRoute route{0, problem_.vehicles()[vehicle].name, clock, {}, Distance(0), {}};
    std::vector<Move> trip;
    for (const Move& move : moves) {
      if (!network_.is_customer(move.from)) trip.clear();
      trip.push_back(move);
      if (!make(move, clock, route) || is_too_heavy(trip, entry)) return driven_.faults.push_back(trip);
      *route.distance += move.leg.distance;
      driven_.cost += network_.cost(move);
      served_.insert(move.to);
    }
    driven_.routes.push_back(std::move(route));
  }

  /// Returns whether the move arrives in time, and not too early.
  bool make(const Move& move, Minutes& clock, PlannedRoute& route) const {
    const Minutes arrival = clock + move.leg.time;
    if (network_.is_customer(move.to)) {
      const ZoneNode& node = network_.node(move.to);
      Minutes start = Minutes::unlimited();
      for (const Window window : node.customer->terms.on(0).windows) {
        if (!is_after(arrival, window.to)) start = std::min(start, std::max(arrival, window.from));
      }
      clock = start + node.service;
      route.stops.push_back({node.customer->id, arrival, start, clock});
      return start < Minutes::unlimited();
    }
    if (move.to == network_.depot()) {
      route.back = arrival;
    } else {
      const SupplyPoint& point = problem_.supply_points()[move.to];
      if (move.station) route.stops.push_back(wait_on(move, arrival));
      clock = point.loaded();
      route.stops.push_back({point.id, move.station ? point.opens : arrival, point.opens, clock, StopKind::supply});
    }
    const Window due = network_.arrivals(move);
    return !is_after(arrival, due.to) && !is_after(due.from, arrival);
  }

  /// `arrival` is when the vehicle would reach the supply point without a wait.
  PlannedStop wait_on(const Move& move, Minutes arrival) const {
    const ZoneNode& point = network_.node(move.to);
    const Minutes onward = problem_.travel().leg(problem_.place(StopKind::wait, *move.station), point.place).time;
    return {problem_.waiting_stations()[*move.station].id, arrival - onward, arrival - onward,
            std::max(arrival, point.starts.from) - onward, StopKind::wait};
  }

  bool is_too_heavy(std::span<const Move> trip, const VehicleEntry& entry) const {
    for (std::size_t unit = 0; unit < entry.capacity.size(); ++unit) {
      double load = 0;
      for (const Move& move : trip)
        load += network_.is_customer(move.to) ? network_.node(move.to).customer->terms.on(0).demand[unit] : 0;
      if (load > widened(entry.capacity[unit]) + rule_tolerance) return true;
    }
    return false;
  }

  const MoveNetwork& network_;
  const Problem& problem_;
  /// The moves that have not been made yet, by their vehicle and the node that they leave.
  std::map<std::pair<int, int>, Move> left_;
  std::set<int> served_;
  Driven driven_;
};

}  // namespace

Driven drive(const MoveNetwork& network, std::span<const Move> chosen) { return Driver(network, chosen).run(); }

}  // namespace rondo::compact
