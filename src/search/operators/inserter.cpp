#include "search/operators/inserter.hpp"

#include <cmath>

namespace rondo::search {
namespace {

constexpr double blink_rate = 0.003;
/// On a day with more routes than this, the routes of about so many nearby visits are scanned first.
constexpr int few_routes = 8;
constexpr int near_visits = 28;
/// They suffice if they offer a place for so many typical legs, except in a small share of scans.
constexpr double cheap_legs = 3;
constexpr double full_scan_rate = 0.03;

}  // namespace

Inserter::Inserter(const Instance& instance, Solution& solution, const Weights& weights, Random& random)
    : instance_(instance),
      solution_(solution),
      weights_(weights),
      random_(random),
      near_customers_(static_cast<int>(near_visits * std::ssize(instance.servable()) * instance.days() /
                                       std::max(1, instance.visits()))),
      trip_scan_(instance, solution, weights, random) {}

/// Of equally cheap windows the first wins. Where that limits the customer's other visits, it must not always be the
/// same.
Inserter::Windows Inserter::windows_of(int customer, Day day) {
  const Client& client = instance_.client(customer);
  const auto count = static_cast<int>(client.tasks.on(day).windows.size());
  return {count, count > 1 && client.is_spaced() ? random_.below(count) : 0};
}

Placement Inserter::cheapest(int customer, Day day, int span, double bound) {
  return cheapest_among(instance_.client(customer).admits, customer, day, span, bound);
}

Placement Inserter::cheapest_stand_in(int customer, Day day, int span, double bound) {
  return cheapest_among(instance_.client(customer).stand_ins, customer, day, span, bound);
}

Placement Inserter::cheapest_among(const char* admits, int customer, Day day, int span, double bound) {
  admits_ = admits;
  if (customer != alone_customer_ || admits != alone_admits_) find_alone_floors(customer);
  Placement best;
  best.price = bound;
  const Windows windows = windows_of(customer, day);
  for (int turn = 0; turn < windows.count; ++turn) {
    const Stop stop = instance_.stop({customer, windows[turn], Hold::none, static_cast<std::int16_t>(span)}, day);
    if (instance_.has_trips()) {
      scan_trips(stop, day, best);
    } else if (instance_.addresses().any_shared() && join_mate(stop, day, best)) {
      break;
    } else {
      scan_driven(stop, day, best);
    }
    for (int group = 0; group < std::ssize(instance_.groups()); ++group) {
      if (alone_floors_[group] < best.price) scan_spare(stop, day, group, best);
    }
  }
  return best.route == no_route ? Placement{} : best;
}

Placement Inserter::cheapest_by(int group, int customer, Day day, int span, double bound) {
  Placement best;
  best.price = bound;
  admits_ = instance_.client(customer).admits;
  if (admits_[group] == 0) return {};
  const RouteId id = solution_.first_route(day, group);
  const bool is_spare = id == no_route || solution_.route(id).empty();
  if (is_spare && !instance_.has_trips() && alone_floor(customer, group) >= bound) return {};
  const Windows windows = windows_of(customer, day);
  for (int turn = 0; turn < windows.count; ++turn) {
    const Stop stop = instance_.stop({customer, windows[turn], Hold::none, static_cast<std::int16_t>(span)}, day);
    if (is_spare) {
      scan_spare(stop, day, group, best);
    } else if (instance_.has_trips()) {
      trip_scan_.add_to_trips(id, stop, best);
      if (instance_.is_zoned()) trip_scan_.open(id, stop, best);
    } else {
      nominate({&id, 1}, stop, best.price);
      scan_nominated(stop, best);
    }
  }
  return best.route == no_route ? Placement{} : best;
}

Placement Inserter::alone(int customer, Day day, int span, int group) {
  const Client& client = instance_.client(customer);
  Placement best;
  const auto windows = client.admits[group] != 0 ? std::ssize(client.tasks.on(day).windows) : 0;
  for (std::uint8_t window = 0; window < windows; ++window) {
    scan_spare(instance_.stop({customer, window, Hold::none, static_cast<std::int16_t>(span)}, day), day, group, best);
  }
  return best;
}

std::optional<Placement> Inserter::with_span(const Placement& lightest, Day day, int span) const {
  if (lightest.route == no_route) return lightest;
  if (instance_.has_trips()) return std::nullopt;
  Placement heavier = lightest;
  heavier.visit.span = static_cast<std::int16_t>(span);
  const bool fits = solution_.route(lightest.route).overload_with(instance_.stop(heavier.visit, day)) == 0;
  return fits ? std::optional(heavier) : std::nullopt;
}

bool Inserter::has_risen(const Placement& placement) const {
  if (instance_.has_trips()) return true;
  const Stop stop = instance_.stop(placement.visit, solution_.route(placement.route).day());
  return price_with(placement.route, stop, placement.position, infinity) >
         placement.price + 1e-3 * instance_.scales().leg_cost;
}

double Inserter::price_with(RouteId id, const Stop& stop, int position, double bound) const {
  return solution_.price_with(id, stop, position, solution_.route(id).totals_with(stop, position), weights_, bound);
}

/// Right after a customer at the same address there is no detour. If that breaks no rule either, nothing else need be
/// tried.
bool Inserter::join_mate(const Stop& stop, Day day, Placement& best) {
  for (const int mate : instance_.addresses().mates(stop.visit.customer)) {
    const RouteId id = solution_.route_of(mate, day);
    if (id == no_route || mate == stop.visit.customer) continue;
    const Route& route = solution_.route(id);
    const int position = route.position_of(mate) + 1;
    if (!route.is_open(position) || admits_[route.group()] == 0) continue;
    ++work_;
    const double price = price_with(id, stop, position, infinity);
    if (price < best.price) best = {price, id, position, stop.visit};
    return price <= route.shift().per_minute * stop.service.duration + tolerance && !instance_.has_matrix();
  }
  return false;
}

void Inserter::find_alone_floors(int customer) {
  alone_customer_ = customer;
  alone_admits_ = admits_;
  alone_floors_.clear();
  for (const Group& group : instance_.groups()) {
    if (group.kind < std::ssize(alone_floors_)) {
      alone_floors_.push_back(alone_floors_[group.kind]);
      continue;
    }
    const auto index = static_cast<int>(alone_floors_.size());
    alone_floors_.push_back(admits_[index] != 0 ? alone_floor(customer, index) : infinity);
  }
}

/// The least that a route for the customer alone costs. The last answer is kept, since each day asks the same.
double Inserter::alone_floor(int customer, int group) {
  if (std::exchange(floored_, {customer, group}) == std::pair(customer, group)) return floor_;
  const Shift& shift = instance_.groups()[group].shifts.usual();
  const Place place = instance_.client(customer).place;
  const double trip = instance_.hop(shift.start, place, 0).distance + instance_.hop(place, shift.end, 0).distance;
  return floor_ = shift.per_day + shift.per_distance * trip;
}

void Inserter::scan_spare(const Stop& stop, Day day, int group, Placement& best) {
  const RouteId id = solution_.spare(day, group);
  if (id == no_route) return;
  if (instance_.has_trips()) return trip_scan_.open(id, stop, best);
  ++work_;
  const double price = price_with(id, stop, 0, best.price);
  if (price < best.price) best = {price, id, 0, stop.visit};
}

void Inserter::scan_driven(const Stop& stop, Day day, Placement& best) {
  const std::span routes = solution_.driven(day);
  if (std::ssize(routes) > few_routes && near_customers_ < std::ssize(instance_.servable()) / 2 &&
      !random_.chance(full_scan_rate)) {
    const std::span near = routes_near(stop.visit.customer, day);
    nominate(near, stop, best.price);
    scan_nominated(stop, best);
    if (!near.empty() &&
        (best.route != no_route ? best.price : best.price / 2) < cheap_legs * instance_.scales().leg_cost)
      return;
  }
  nominate(routes, stop, best.price);
  scan_nominated(stop, best);
}

void Inserter::scan_trips(const Stop& stop, Day day, Placement& best) {
  const std::span all = solution_.driven(day);
  const bool is_thorough = std::ssize(all) <= few_routes || random_.chance(full_scan_rate);
  const std::span near = is_thorough ? all : routes_near(stop.visit.customer, day);
  const auto is_admitted = [&](RouteId id) { return admits_[solution_.route(id).group()] != 0; };
  for (const RouteId id : near) {
    if (is_admitted(id)) trip_scan_.add_to_trips(id, stop, best);
  }
  if (!is_thorough && !near.empty() &&
      (best.route != no_route ? best.price : best.price / 2) < cheap_legs * instance_.scales().leg_cost)
    return;
  // A new trip seldom costs much less than the way from its supply point.
  const int zone = instance_.zone(stop.visit.customer);
  const double way =
      zone == no_zone ? 0 : instance_.hop(instance_.problem().place(StopKind::supply, zone), stop.place, 0).distance;
  for (const RouteId id : all) {
    if (!is_admitted(id)) continue;
    if (!is_thorough && std::ranges::find(near, id) == near.end()) trip_scan_.add_to_trips(id, stop, best);
    if (instance_.is_zoned() && (is_thorough || solution_.route(id).shift().per_distance * way < best.price))
      trip_scan_.open(id, stop, best);
  }
}

/// A bit set in a register weeds out repeats without a branch or a store.
std::span<const RouteId> Inserter::routes_near(int customer, Day day) {
  const std::span all = instance_.neighbours(customer);
  const std::span neighbours = all.first(std::min<std::size_t>(all.size(), near_customers_));
  const int* const slot_of = solution_.slots_on(day);
  const int slots = solution_.slot_count(day);
  near_routes_.clear();
  for (int first = 0; first < slots; first += 64) {
    std::uint64_t found = 0;
    if (slots <= 64) {
      for (const int neighbour : neighbours) found |= std::uint64_t{1} << slot_of[neighbour];
    } else {
      for (const int neighbour : neighbours) {
        const auto bit = static_cast<unsigned>(slot_of[neighbour] - first);
        found |= static_cast<std::uint64_t>(bit < 64) << bit % 64;
      }
    }
    if (first == 0) found &= ~std::uint64_t{1};
    for (; found != 0; found &= found - 1)
      near_routes_.push_back(solution_.in_slot(day, first + std::countr_zero(found)));
  }
  return near_routes_;
}

void Inserter::nominate(std::span<const RouteId> routes, const Stop& stop, double bound) {
  const char* const admits = admits_;
  const double overload_weight = weights_[Rules::index<Capacity>];
  if (instance_.has_matrix()) bound = infinity;
  std::size_t count = 0;
  for (const RouteId id : routes) {
    const Route& route = solution_.route(id);
    const std::span blocks = route.blocks();
    if (candidates_.size() < count + blocks.size() + 2) candidates_.resize(2 * (count + blocks.size() + 2));
    const double overload = route.overload_with(stop);
    const double overrun = route.overrun_with(stop) - route.score().excess[Rules::index<Timing>];
    const double least_price = overload_weight * (overload - route.totals().overload) +
                               weights_[Rules::index<Timing>] * std::max(overrun, 0.0);
    if (admits[route.group()] == 0 || least_price >= bound) continue;
    const double per_minute = route.shift().per_minute + solution_.constraints().minute_price(route);
    const double base = route.strictness() * (overload_weight * overload - route.score().violation_price(weights_)) -
                        per_minute * route.filtered_duration();
    const double time_weight = std::min(route.strictness() * weights_[Rules::index<Timing>], float_ceiling);
    // Field by field: a whole struct is built on the stack and read back in wider pieces, which stalls the processor.
    const auto write = [&](std::size_t index) {
      Candidate& candidate = candidates_[count + index];
      candidate.block = blocks.data() + index;
      candidate.base = static_cast<float>(base);
      candidate.time_weight = static_cast<float>(time_weight);
      candidate.rates = route.rates();
      candidate.rates.per_minute = static_cast<float>(per_minute);
      candidate.route = id;
      candidate.first_position = static_cast<int>(index * Block::lanes);
    };
    write(0);
    write(1);
    for (std::size_t index = 2; index < blocks.size(); ++index) write(index);
    count += blocks.size();
  }
  nominated_ = count;
  for (Candidate& candidate : std::span(candidates_).first(solution_.traits().keeps_vehicle_symmetry ? 0 : count))
    candidate.base += static_cast<float>(solution_.route(candidate.route).surcharge(stop));
}

void Inserter::scan_nominated(const Stop& stop, Placement& best) {
  if (nominated_ == 0) return;
  const std::size_t positions = nominated_ * Block::lanes;
  if (estimates_.size() < positions) estimates_.resize(2 * positions);
  const std::span estimates(estimates_.data(), positions);
  work_ += 6 + static_cast<int>(nominated_);

  float least = filter_insertions(instance_.float_travel(), probe_for(instance_, stop),
                                  {candidates_.data(), nominated_}, estimates.data());
  const double close_enough = 1e-3 * instance_.scales().leg_cost;
  while (least < best.price) {
    const unsigned index = find_estimate(estimates, least);
    if (!random_.chance(blink_rate)) {
      const RouteId id = candidates_[index / Block::lanes].route;
      const int position = candidates_[index / Block::lanes].first_position + static_cast<int>(index % Block::lanes);
      const double price = price_with(id, stop, position, best.price);
      if (price < best.price) best = {price, id, position, stop.visit};
      if (price <= least + close_enough) break;
    }
    estimates[index] = std::numeric_limits<float>::infinity();
    least = least_estimate(estimates);
    work_ += solution_.traits().decomposable ? 4 : 12;
  }
}

}  // namespace rondo::search
