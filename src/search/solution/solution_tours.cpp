// The part of Solution that joins a vehicle's days into tours by its nights away.
//
// Whether a route stays out is a decision, like the order of its stops. Where the next route starts follows from it.
// What the tour has on board is priced by `Tours`.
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

bool Solution::may_stay_out(Day first, Day last, int group) const {
  const Group& own = instance_->groups()[group];
  for (Day day = first; day <= last; ++day) {
    if (day < 0 || !own.nights[day]) return false;
  }
  while (stays_out(first - 1, group)) --first;
  while (stays_out(last + 1, group)) ++last;
  const int before = own.handover != nullptr && own.handover->day == first ? own.handover->away.value().nights : 0;
  return before + last + 1 - first <= own.most_nights;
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
  for (int index = 0; index < edited_count(); ++index) {
    const Route& route = routes_[edited(index)];
    if (route.stale() && instance_->groups()[route.group()].night_shifts) pass_night_on(edited(index));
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
