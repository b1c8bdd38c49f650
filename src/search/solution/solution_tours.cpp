// The part of Solution that joins a vehicle's days into tours by its nights away.
//
// Whether a route stays out is a decision, like the order of its stops. Where the next route starts, and what the tour
// has on board, follow from it.
#include <algorithm>

#include "search/solution/solution.hpp"

namespace rondo::search {

/// Puts the vehicles that settled days have left away from home in their places.
void Solution::take_over() {
  for (const int group : instance_->touring_groups()) {
    const Handover* const handover = instance_->groups()[group].handover;
    const RouteId id = handover != nullptr ? own_route(handover->day, group) : no_route;
    if (id == no_route) continue;
    edit(id).start_at(instance_->problem().depot_place(handover->away.value().depot));
    refresh();
    commit();
  }
}

/// Gives the first and the last day of the tour once the vehicle stays out after the days from `first` to `last`.
std::pair<Day, Day> Solution::tour_around(Day first, Day last, int group) const {
  while (stays_out(first - 1, group)) --first;
  while (stays_out(last + 1, group)) ++last;
  return {first, last + 1};
}

bool Solution::may_stay_out(Day first, Day last, int group) const {
  const Group& own = instance_->groups()[group];
  for (Day day = first; day <= last; ++day) {
    if (day < 0 || !own.nights[day]) return false;
  }
  const auto [leaves, returns] = tour_around(first, last, group);
  const int before = own.handover != nullptr && own.handover->day == leaves ? own.handover->away.value().nights : 0;
  return before + returns - leaves <= own.most_nights;
}

void Solution::stay_out(Day day, int group, bool stays) {
  if (stays == stays_out(day, group)) return;
  if (stays && (!may_stay_out(day, day, group) || own_route(day + 1, group) == no_route)) return;
  edit(own_route(day, group)).stay_out(stays);
}

const Route& Solution::answerable(const Route& route) const {
  const Route* found = &route;
  while (!found->has_customers() && stays_out(found->day() - 1, route.group()))
    found = &routes_[first_route(found->day() - 1, route.group())];
  return *found;
}

/// The journal grows while this goes through it.
void Solution::pass_nights_on() {
  const auto is_due = [&](RouteId id) {
    return routes_[id].stale() && instance_->groups()[routes_[id].group()].night_shifts;
  };
  for (int index = 0; index < edited_count(); ++index) {
    if (is_due(edited(index))) pass_night_on(edited(index));
  }
  for (int index = 0; index < edited_count() && instance_->load_units() > 0; ++index) {
    if (is_due(edited(index))) weigh_tour(edited(index));
  }
}

/// Settles where the route ends, and lets the next one start there.
void Solution::pass_night_on(RouteId id) {
  Route& route = routes_[id];
  // A new night before it decides which of its transfers have a use.
  if (!route.starts_away() && stays_out(route.day() - 1, route.group()))
    pass_night_on(first_route(route.day() - 1, route.group()));
  // A tour begins with a visit.
  if (route.stays_out() && !route.has_customers() && (!route.starts_away() || route.only_comes_home()))
    route.stay_out(false);
  if (instance_->has_trips()) {
    const bool was_empty = route.empty();
    route.mend_transfers();
    if (was_empty && !route.empty()) file_as_driven(id);
    if (!was_empty && route.empty()) file_as_spare(id);
  }
  const RouteId next = route.day() + 1 < instance_->days() ? first_route(route.day() + 1, route.group()) : no_route;
  if (next == no_route) return;
  const Route& after = routes_[next];
  if (after.starts_away() == route.stays_out() && (!route.stays_out() || after.place_at(-1) == route.last_place()))
    return;
  edit(next).start_at(route.stays_out() ? std::optional(route.last_place()) : std::nullopt);
  pass_night_on(next);
}

void Solution::weigh_tour(RouteId id) {
  const int group = routes_[id].group();
  const auto [first, last] = tour_around(routes_[id].day(), routes_[id].day() - 1, group);
  for (Day day = first; day <= last; ++day) {
    const double overload = day == first ? tour_overload(first, last, group, nullptr) : 0;
    if (overload != routes_[first_route(day, group)].tour_overload())
      edit(first_route(day, group)).set_tour_overload(overload);
  }
}

/// A single day at home is no tour. On a tour, a trip that is too full within one day counts once more.
double Solution::tour_overload(Day first, Day last, int group, const Quote* quote) const {
  const Route& opening = routes_[first_route(first, group)];
  if (first == last && !opening.starts_away()) return 0;
  const Capacity& capacity = opening.capacity();
  double overload = 0;
  for (int unit = 0; unit < instance_->load_units(); ++unit) {
    Cargo cargo;
    if (opening.starts_away()) {
      const Lodging& away = instance_->groups()[group].handover->away.value();
      cargo = {std::min(away.peak[instance_->load_unit(unit)], capacity.most(unit)),
               std::min(away.collected[instance_->load_unit(unit)], capacity.most(unit))};
    }
    const auto carry = [&](std::span<const Stop> stops) {
      for (const Stop& stop : stops) {
        if (stop.visit.is_transfer()) overload += capacity.overload(unit, std::exchange(cargo, {}).peak);
        capacity.add(stop, unit, cargo);
      }
    };
    for (Day day = first; day <= last; ++day) {
      const std::span stops = routes_[first_route(day, group)].stops();
      if (quote == nullptr || day != quote->route.day()) {
        carry(stops);
      } else if (quote->edited != nullptr) {
        carry(quote->edited->stops());
      } else {
        for (const std::span run :
             {stops.first(quote->position), std::span(&quote->stop, 1), stops.subspan(quote->position)})
          carry(run);
      }
    }
    overload += capacity.overload(unit, cargo.peak);
  }
  return overload;
}

/// The quoted route's own share is left out, since the price of its totals takes that off already.
double Solution::tour_price(int group, Day first, Day last, const Quote* quote, const Weights& weights) const {
  if (instance_->load_units() == 0 || !instance_->groups()[group].night_shifts) return 0;
  std::tie(first, last) = tour_around(first, last, group);
  double change = routes_[first_route(first, group)].strictness() * tour_overload(first, last, group, quote);
  for (Day day = first; day <= last; ++day) {
    const Route& route = routes_[first_route(day, group)];
    if (quote == nullptr || day != quote->route.day()) change -= route.strictness() * route.tour_overload();
  }
  return weights[Rules::index<Capacity>] * change;
}

/// A removal moves a night, which can make the next day too long, or leave a night that nobody needs.
double Solution::mendable_by_nights(const Weights& weights) const {
  double price = 0;
  for (const auto& [id, before] : journal()) {
    const Route& route = routes_[id];
    if (!route.starts_away() && !before.starts_away() && route.stays_out() == before.stays_out()) continue;
    price += route.strictness() *
             std::max(0.0, route.score().violation_price(weights) - before.score().violation_price(weights));
    if (route.is_stranded()) price += instance_->stranded_price();
    if (route.starts_away() && route.empty())
      price += instance_->groups()[route.group()].night_shifts.value().usual().per_day;
  }
  return price;
}

}  // namespace rondo::search
