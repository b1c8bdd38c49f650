#include "tempering/solution.hpp"

#include <algorithm>

#include "routing/crossing.hpp"

namespace rondo::tempering {
namespace {

/// A unit of lateness, overload or overtime costs so much.
constexpr double excess_weight = 100;

double beyond(double amount, double limit) { return amount > limit + rule_tolerance / 2 ? amount - limit : 0; }

}  // namespace

Solution::Solution(const Instance& instance)
    : instance_(&instance),
      routes_(instance.days() * instance.vehicles(), {{}, {}, instance.home()}),
      patterns_(instance.customers()),
      drivers_(instance.customers() * instance.days()),
      missing_(instance.customers()) {}

Price Solution::price() const {
  Price sum;
  for (const Route& own : routes_) sum = {sum.cost + own.price.cost, sum.penalty + own.price.penalty};
  return sum;
}

double Solution::demand(int customer, const Pattern& pattern, Day day, std::size_t unit) const {
  const Customer& source = *instance_->client(customer).source;
  if (source.basis == LoadBasis::per_visit) return source.terms.on(day).demand[unit];
  const Horizon& horizon = instance_->problem().horizon();
  const auto visit = static_cast<int>(std::ranges::find(pattern, day) - pattern.begin());
  return source.load(day, load_span(source.basis, pattern, visit, horizon), unit, horizon);
}

double Solution::overload(Day day, std::span<const int> stops, int guest, const Pattern* pattern) const {
  const Load& capacity = instance_->entry().capacity;
  double excess = 0;
  for (std::size_t unit = 0; unit < capacity.size(); ++unit) {
    double load = pattern != nullptr ? demand(guest, *pattern, day, unit) : 0;
    for (const int customer : stops) load += demand(customer, days_of(customer), day, unit);
    excess += beyond(load, capacity[unit]) / instance_->load_unit(unit);
  }
  return excess;
}

std::pair<Distance, DurationSegment> Solution::drive(Day day, std::span<const int> stops) const {
  Distance distance;
  DurationSegment timing = instance_->timing(instance_->depot(), day);
  for (int position = 0; position <= std::ssize(stops); ++position) {
    const Leg& leg = instance_->leg(site_at(stops, position - 1), site_at(stops, position));
    distance += leg.distance;
    timing = merge(timing, leg.time.value(), instance_->timing(site_at(stops, position), day));
  }
  return {distance, timing};
}

Price Solution::price_of(Distance distance, const DurationSegment& timing, double overload) const {
  const VehicleEntry& entry = instance_->entry();
  const double minutes = beyond(timing.warp, 0) + beyond(timing.duration, entry.max_duration.value());
  return {entry.rates.per_day.value() + entry.rates.per_distance * distance.value(),
          excess_weight * instance_->cost_unit() * (minutes / instance_->time_unit() + overload)};
}

void Solution::refresh(Day day, int vehicle) {
  Route& own = route(day, vehicle);
  own.price = {};
  own.centre = instance_->home();
  if (own.stops.empty()) return;
  const auto [distance, timing] = drive(day, own.stops);
  own.price = price_of(distance, timing, overload(day, own.stops));
  own.centre = {};
  for (const int customer : own.stops) {
    own.centre.x += instance_->client(customer).point.x / std::ssize(own.stops);
    own.centre.y += instance_->client(customer).point.y / std::ssize(own.stops);
  }
}

void Solution::list_openings(int customer, const Pattern& pattern, int visit, int vehicle,
                             std::vector<Opening>& openings) const {
  const Instance& instance = *instance_;
  const Day day = pattern[visit];
  const auto& [stops, price, centre] = route(day, vehicle);
  const int size = static_cast<int>(stops.size());
  // Each tail runs from a position to the end of the route.
  std::vector<DurationSegment> tails(size + 1, instance.timing(instance.depot(), day));
  Distance distance = instance.leg(instance.depot(), site_at(stops, 0)).distance;
  for (int position = size - 1; position >= 0; --position) {
    const Leg& leg = instance.leg(stops[position], site_at(stops, position + 1));
    tails[position] = merge(instance.timing(stops[position], day), leg.time.value(), tails[position + 1]);
    distance += leg.distance;
  }
  const double excess = overload(day, stops, customer, &pattern);
  DurationSegment head = tails.back();
  openings.clear();
  for (int position = 0; position <= size; ++position) {
    const int before = site_at(stops, position - 1);
    const int after = site_at(stops, position);
    const Leg& in = instance.leg(before, customer);
    const Leg& out = instance.leg(customer, after);
    const Leg& direct = instance.leg(before, after);
    if (in.exists() && out.exists()) {
      const DurationSegment timing =
          merge(merge(head, in.time.value(), instance.timing(customer, day)), out.time.value(), tails[position]);
      const Price longer = price_of(distance + in.distance + out.distance - direct.distance, timing, excess);
      openings.push_back({vehicle, position, {longer.cost - price.cost, longer.penalty - price.penalty}});
    }
    head = merge(head, direct.time.value(), instance.timing(after, day));
  }
}

bool Solution::is_crossed(Day day, int from, int to) const {
  const Instance& instance = *instance_;
  if (!instance.problem().rules().no_crossings || from == instance.depot() || to == instance.depot()) return false;
  const auto point = [&](int customer) { return instance.client(customer).point; };
  for (int vehicle = 0; vehicle < instance.vehicles(); ++vehicle) {
    const std::span own = stops(day, vehicle);
    for (std::size_t next = 1; next < own.size(); ++next) {
      if (cross(point(from), point(to), point(own[next - 1]), point(own[next]))) return true;
    }
  }
  return false;
}

bool Solution::would_cross(int customer, Day day, const Opening& opening) const {
  const std::span own = stops(day, opening.vehicle);
  return is_crossed(day, site_at(own, opening.position - 1), customer) ||
         is_crossed(day, customer, site_at(own, opening.position));
}

void Solution::insert(int customer, const Pattern& pattern, std::span<const Opening> openings) {
  patterns_[customer] = &pattern;
  --missing_;
  for (auto opening = openings.begin(); const Day day : pattern) {
    std::vector<int>& own = route(day, opening->vehicle).stops;
    own.insert(own.begin() + opening->position, customer);
    drivers_[customer * instance_->days() + day] = opening->vehicle;
    refresh(day, opening++->vehicle);
  }
}

bool Solution::remove(int customer) {
  for (const Day day : days_of(customer)) {
    const std::span own = stops(day, vehicle_of(customer, day));
    const auto position = std::ranges::find(own, customer) - own.begin();
    const int before = site_at(own, position - 1);
    const int after = site_at(own, position + 1);
    if (!instance_->leg(before, after).exists() || is_crossed(day, before, after)) return false;
  }
  for (const Day day : days_of(customer)) {
    std::erase(route(day, vehicle_of(customer, day)).stops, customer);
    refresh(day, vehicle_of(customer, day));
  }
  patterns_[customer] = nullptr;
  ++missing_;
  return true;
}

std::vector<PlannedRoute> Solution::planned_routes() const {
  const Instance& instance = *instance_;
  std::vector<PlannedRoute> planned;
  for (Day day = 0; day < instance.days(); ++day) {
    for (int vehicle = 0; vehicle < instance.vehicles(); ++vehicle) {
      const std::span own = stops(day, vehicle);
      if (own.empty()) continue;
      const auto [distance, timing] = drive(day, own);
      Minutes clock(timing.earliest);
      PlannedRoute timed{day, instance.problem().vehicles()[vehicle].name, clock, {}, distance, {}};
      int here = instance.depot();
      for (const int customer : own) {
        const Terms& terms = instance.terms(customer, day);
        const Minutes arrival = clock + instance.leg(std::exchange(here, customer), customer).time;
        const Minutes start = std::max(arrival, terms.windows.front().from);
        clock = start + terms.service;
        timed.stops.push_back({instance.client(customer).source->id, arrival, start, clock});
      }
      timed.back = clock + instance.leg(here, instance.depot()).time;
      planned.push_back(std::move(timed));
    }
  }
  return planned;
}

}  // namespace rondo::tempering
