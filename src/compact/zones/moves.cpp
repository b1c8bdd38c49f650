#include "compact/zones/moves.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "compact/data/support.hpp"

namespace rondo::compact {
namespace {

constexpr std::size_t most_moves = 100'000;
constexpr int most_zoned_nodes = 1000;

[[noreturn]] void refuse_zones(std::string_view what) {
  throw InputError("--method milp",
                   fmt::format("cannot plan supply_points with {}; use --method search with --bound", what));
}

}  // namespace

bool is_after(Minutes time, Minutes limit) { return time.value() > widened(limit.value()) + rule_tolerance; }

MoveNetwork::MoveNetwork(const Problem& problem, std::span<const Access> access) : problem_(problem) {
  require_support(problem, "--method milp", zoned_milp_support());
  for (int zone = 0; const SupplyPoint& point : problem.supply_points()) {
    nodes_.push_back({nullptr, zone, problem.place(StopKind::supply, zone), {point.opens, point.opens}, point.loading});
    ++zone;
  }
  for (int index = 0; index < std::ssize(access); ++index) {
    if (!access[index].possible()) continue;
    const Customer& customer = problem.customers()[index];
    if (!customer.supply_point) refuse_zones("a customer that has no supply_point");
    const Terms& terms = customer.terms.on(0);
    Window starts{Minutes::unlimited(), Minutes(0)};
    for (const Window window : terms.windows)
      starts = {std::min(starts.from, window.from), std::max(starts.to, window.to)};
    starts.from = std::max(starts.from, problem.supply_points()[*customer.supply_point].loaded());
    nodes_.push_back({&customer, *customer.supply_point, problem.customer_place(index), starts, terms.service});
  }
  if (depot() > most_zoned_nodes)
    refuse_zones(fmt::format("more than {} customers and supply points", most_zoned_nodes));
  for (int zone = 0; zone < zones(); ++zone) close_windows(zone);
  const std::span groups = problem.vehicle_groups();
  for (std::size_t group = 0; group + 1 < groups.size(); ++group) {
    const int count =
        problem.entry_of(groups[group]).days[0] ? std::min(groups[group + 1] - groups[group], depot() - zones()) : 0;
    for (int twin = 0; twin < count; ++twin) add_vehicle(groups[group] + twin, twin);
  }
}

/// Nobody dawdles, so no service starts later than it would on a trip that waits longest and then visits everyone.
void MoveNetwork::close_windows(int zone) {
  Minutes last_opening = problem_.supply_points()[zone].loaded();
  Minutes work;
  for (const ZoneNode& own : nodes_) {
    if (own.zone != zone || own.customer == nullptr) continue;
    for (const Window window : own.customer->terms.on(0).windows) last_opening = std::max(last_opening, window.from);
    Minutes longest;
    for (const ZoneNode& other : nodes_) {
      const Leg leg = problem_.travel().leg(other.place, own.place);
      if (other.zone == zone && leg.exists()) longest = std::max(longest, leg.time);
    }
    work += longest + own.customer->setup + own.service;
  }
  for (ZoneNode& own : nodes_) {
    if (own.zone == zone) own.starts.to = std::max(own.starts.from, std::min(own.starts.to, last_opening + work));
  }
}

/// Vehicles that are alike are numbered by their first customers, so each leaves out as many as it has twins before it.
void MoveNetwork::add_vehicle(int vehicle, int twins_before) {
  const auto is_open = [&](int index) {
    return !is_customer(index) ||
           (index - zones() >= twins_before && problem_.may_serve(vehicle, *node(index).customer));
  };
  for (int from = 0; from <= depot(); ++from) {
    for (int to = 0; to <= depot(); ++to) {
      const bool has_goods = !is_customer(to) || (from != depot() && node(from).zone == node(to).zone);
      if (from != to && has_goods && is_open(from) && is_open(to)) add_ways(vehicle, from, to);
    }
  }
}

/// A way through a station is left out if another that allows any wait is neither longer nor slower.
void MoveNetwork::add_ways(int vehicle, int from, int to) {
  const Travel& travel = problem_.travel();
  const VehicleEntry& entry = problem_.entry_of(vehicle);
  const Place here = from == depot() ? problem_.depot_place(entry.start) : node(from).place;
  const Place there = to == depot() ? problem_.depot_place(entry.end) : node(to).place;
  Move direct{vehicle, from, to, std::nullopt, travel.leg(here, there)};
  if (is_customer(to) && travel.moves(here, there)) direct.leg.time += node(to).customer->setup;
  add_if_timely(direct);
  if (to >= zones()) return;

  const auto beats = [](const Move& one, const Move& other) {
    return one.leg.distance <= other.leg.distance && one.leg.time <= other.leg.time;
  };
  const bool may_wait = arrivals(direct).from <= Minutes(0);
  std::vector<Move> ways;
  for (int station = 0; station < problem_.sites(StopKind::wait); ++station) {
    const Place middle = problem_.place(StopKind::wait, station);
    const Move way{vehicle, from, to, station, travel.leg(here, middle) + travel.leg(middle, there)};
    if ((may_wait && beats(direct, way)) ||
        std::ranges::any_of(ways, [&](const Move& known) { return beats(known, way); }))
      continue;
    std::erase_if(ways, [&](const Move& known) { return beats(way, known); });
    ways.push_back(way);
  }
  for (const Move& way : ways) add_if_timely(way);
}

void MoveNetwork::add_if_timely(const Move& move) {
  if (!move.leg.exists()) return;
  Window leaves = problem_.entry_of(move.vehicle).shift.on(0);
  if (move.from != depot()) {
    const ZoneNode& from = node(move.from);
    leaves = {from.starts.from + from.service, from.starts.to + from.service};
  }
  const Window due = is_customer(move.to) ? Window{Minutes(0), node(move.to).starts.to} : arrivals(move);
  if (is_after(leaves.from + move.leg.time, due.to) || is_after(due.from, leaves.to + move.leg.time)) return;
  // The model lets a vehicle load once at each supply point, in the order in which they open.
  if (move.from != depot() && move.to < zones() && node(move.to).starts.from <= node(node(move.from).zone).starts.from)
    refuse_zones("a trip that takes no time at all");
  if (moves_.size() == most_moves) refuse_zones(fmt::format("more than {} arcs over all vehicles", most_moves));
  moves_.push_back(move);
}

Window MoveNetwork::arrivals(const Move& move) const {
  if (move.to == depot()) return {Minutes(0), problem_.entry_of(move.vehicle).shift.on(0).to};
  const SupplyPoint& point = problem_.supply_points()[move.to];
  const bool can_come_later = move.station || move.from == depot();
  return {can_come_later ? Minutes(0) : std::max(Minutes(0), point.opens - point.max_wait), point.opens};
}

double MoveNetwork::cost(const Move& move) const {
  const Rates& rates = problem_.entry_of(move.vehicle).rates;
  return rates.per_distance * move.leg.distance.value() +
         (move.from == depot() ? (rates.per_day + rates.per_horizon).value() : 0);
}

}  // namespace rondo::compact
