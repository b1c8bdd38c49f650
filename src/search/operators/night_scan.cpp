#include "search/operators/night_scan.hpp"

#include <algorithm>

namespace rondo::search {

void NightScan::scan(const Stop& stop, Day day, int group, Placement& best) {
  const RouteId id = solution_.own_route(day, group);
  if (id == no_route) return;
  const bool may_stay = instance_.groups()[group].nights[day] && solution_.own_route(day + 1, group) != no_route;
  const Route& route = solution_.route(id);
  const RouteId before =
      day > 0 && instance_.groups()[group].nights[day - 1] ? solution_.first_route(day - 1, group) : no_route;
  const bool may_come = !route.starts_away() && before != no_route && solution_.route(before).driven() &&
                        !solution_.route(before).only_comes_home();
  const Placement first{.route = id, .position = 0, .visit = stop.visit};
  Placement last = first;
  last.position = route.size();
  last.night_after = true;
  if (may_stay) offer(last, stop, best);
  if (route.empty() && may_come && may_stay) {
    last.night_before = true;
    offer(last, stop, best);
  }
  // The plain scans pass over a route that only drives home, and try no reload before the first stop.
  const bool is_passed_over = route.starts_away() && route.is_open(0) && (route.empty() || instance_.has_reloads());
  if (!may_come && !is_passed_over) return;
  Placement opening = first;
  opening.night_before = may_come;
  offer(opening, stop, best);
}

bool NightScan::is_allowed(const Placement& placement) const {
  const Route& route = solution_.route(placement.route);
  return placement.position <= route.size() &&
         ((!placement.night_before && !placement.night_after) ||
          solution_.may_stay_out(route.day() - (placement.night_before ? 1 : 0),
                                 route.day() - (placement.night_after ? 0 : 1), route.group()));
}

NightScan::Neighbours NightScan::neighbours_of(const Placement& placement) const {
  const Route& route = solution_.route(placement.route);
  const bool is_lodging = placement.position == route.size() && (placement.night_after || route.stays_out());
  return {placement.night_before && !route.starts_away() ? &route_on(route.day() - 1, route.group()) : nullptr,
          is_lodging ? &route_on(route.day() + 1, route.group()) : nullptr};
}

/// Gives what the route would save without the leg into this position, and without any violation.
double NightScan::most_saved(const Route& route, int position) const {
  if (!route.driven()) return -route.shift().per_day;
  const Hop& leg = route.hop_into(position);
  return route.shift().per_distance * leg.distance + route.shift().minute_cost(route.work()) * leg.time +
         route.strictness() * route.score().violation_price(weights_) +
         (route.is_stranded() ? instance_.stranded_price() : 0);
}

/// The score leaves out the overload of the route's tour, which `tour_price` accounts for.
double NightScan::change(const Route& route, const Score& score) const {
  return route.price(score, weights_) - route.price(weights_) +
         route.strictness() * weights_[Rules::index<Capacity>] * route.tour_overload();
}

/// Where the load does not fit, a reload before the visit is tried too.
void NightScan::offer(Placement placement, const Stop& stop, Placement& best) {
  const Route& route = solution_.route(placement.route);
  placement.price = price_of(placement, stop, best.price);
  if (placement.price < best.price) best = placement;
  const bool is_loaded = placement.position > 0 || route.starts_away() || placement.night_before;
  if (placement.price == infinity || !is_loaded || route.shift().reload_points.empty() || instance_.load_units() == 0)
    return;
  const Place from = placement.night_before && placement.position == 0
                         ? route_on(route.day() - 1, route.group()).last_place()
                         : route.place_at(placement.position - 1);
  placement.reload = {route.best_reload_point(from, stop.place, route.leave_at(placement.position)).visit,
                      Side::before};
  placement.price = price_of(placement, stop, best.price);
  if (placement.price < best.price) best = placement;
}

double NightScan::price_of(const Placement& placement) {
  return price_of(placement, instance_.stop(placement.visit, solution_.route(placement.route).day()), infinity);
}

/// It may give infinity for any price that is not below the bound. The legs are measured one by one, since most
/// placements are out after the first.
double NightScan::price_of(const Placement& placement, const Stop& usual, double bound) {
  const Route& route = solution_.route(placement.route);
  if (placement.position > route.size()) return infinity;
  const auto [before, after] = neighbours_of(placement);
  const Duty& shift = after != nullptr ? night_shift(route) : route.shift();
  const double night = night_shift(route).per_day - instance_.groups()[route.group()].shifts.on(route.day()).per_day;
  double least = shift.per_day - route.shift().per_day - most_saved(route, placement.position) -
                 solution_.constraints().price(weights_);
  if (before != nullptr) least += night - most_saved(*before, before->size());
  if (after != nullptr) least -= most_saved(*after, 0);
  ++work_;
  if (least >= bound || !is_allowed(placement)) return infinity;

  const Stop& stop = route.fit(usual, fitted_);
  Insertion gap{placement.position,
                route.hop_into(placement.position),
                route.hop(before != nullptr ? before->last_place() : route.place_at(placement.position - 1), stop.place,
                          stop.setup),
                {}};
  least += shift.per_distance * gap.in.distance + route.surcharge(stop);
  if (least >= bound) return infinity;
  const Hop onward = after != nullptr ? after->hop_to(0, stop.place) : route.hop_to(placement.position, stop.place);
  if (least + shift.per_distance * onward.distance >= bound) return infinity;
  if (instance_.has_trips()) return price_on_copies(placement, stop, {before, after});

  work_ += 4;
  if (after == nullptr) gap.out = onward;
  const Totals totals = route.totals_with(stop, gap);
  double price = route.price(shift.score(totals), weights_) - route.price(weights_);
  Quote quote{placement.route, route, stop, placement.position, totals};
  const auto add = [&](const Route& other, const Duty& duty, const Totals& changed) {
    price += change(other, duty.score(changed));
    quote.other_minutes += changed.duration - other.work();
  };
  if (before != nullptr) add(*before, night_shift(*before), before->totals_with_leg(before->size(), {}));
  if (after != nullptr) add(*after, after->shift(), after->totals_with_leg(0, onward));
  return price + coupled_price(placement, quote);
}

double NightScan::price_on_copies(const Placement& placement, const Stop& stop, Neighbours neighbours) {
  const Route& route = solution_.route(placement.route);
  double price = 0;
  double other_minutes = 0;
  const auto add = [&](const Route& other) {
    other_copy_.refresh();
    price += change(other, other_copy_.shift().score(other_copy_.totals()));
    other_minutes += other_copy_.work() - other.work();
    work_ += 10 + other.size();
  };
  copy_ = route;
  if (neighbours.before != nullptr) {
    (other_copy_ = *neighbours.before).stay_out(true);
    add(*neighbours.before);
    copy_.start_at(other_copy_.last_place());
  }
  copy_.insert(stop, placement.position);
  if (placement.reload)
    copy_.insert(instance_.stop(placement.reload->reload_point, route.day()), placement.reload_position());
  if (neighbours.after != nullptr) copy_.stay_out(true);
  copy_.refresh();
  work_ += 10 + copy_.size();
  if (neighbours.after != nullptr) {
    (other_copy_ = *neighbours.after).start_at(copy_.last_place());
    add(*neighbours.after);
  }
  price += route.price(copy_.shift().score(copy_.totals()), weights_) - route.price(weights_);
  return price + coupled_price(placement, {placement.route, route, stop, placement.position, copy_.totals(), &copy_,
                                           other_minutes});
}

double NightScan::coupled_price(const Placement& placement, const Quote& quote) const {
  const Day day = quote.route.day();
  return solution_.constraints().price_with(quote, weights_) +
         solution_.tour_price(quote.route.group(), day - (placement.night_before ? 1 : 0),
                              day - (placement.night_after ? 0 : 1), &quote, weights_);
}

/// This is only a guide: it leaves out the transfers that come and go, and the rules between routes.
double NightScan::price_of_flip(Day day, int group) const {
  const Route& route = route_on(day, group);
  const Route& next = route_on(day + 1, group);
  const Duty& home = instance_.groups()[group].shifts.on(day);
  if (!route.stays_out()) {
    const double price = change(route, night_shift(route).score(route.totals_with_leg(route.size(), {}))) +
                         change(next, next.shift().score(next.totals_with_leg(0, next.hop_to(0, route.last_place()))));
    return price < 0 ? price + solution_.tour_price(group, day, day, nullptr, weights_) : price;
  }
  Day first = day;
  while (solution_.stays_out(first - 1, group)) --first;
  const Route& opening = route_on(first, group);
  const Score tomorrow =
      next.has_customers() ? next.shift().score(next.totals_with_leg(0, next.hop_to(0, home.start))) : Score{};
  return change(route, home.score(route.totals_with_leg(route.size(), route.hop(route.last_place(), home.end)))) +
         change(next, tomorrow) - weights_[Rules::index<Capacity>] * opening.strictness() * opening.tour_overload();
}

void NightScan::improve() {
  for (int index = 0; index < solution_.edited_count(); ++index) {
    const int group = solution_.route(solution_.edited(index)).group();
    const Day own = solution_.route(solution_.edited(index)).day();
    for (Day day = std::max(0, own - 1); day <= own; ++day) {
      if (!instance_.groups()[group].nights[day] || solution_.first_route(day, group) == no_route ||
          !route_on(day, group).driven() || solution_.own_route(day + 1, group) == no_route)
        continue;
      const bool stays = solution_.stays_out(day, group);
      work_ += 4;
      if ((!stays && !solution_.may_stay_out(day, day, group)) || price_of_flip(day, group) > -tolerance) continue;
      const double before = solution_.change(weights_);
      for (const bool wanted : {!stays, stays}) {
        solution_.stay_out(day, group, wanted);
        solution_.refresh();
        if (solution_.change(weights_) < before) break;
      }
    }
  }
}

void flip_a_night(Solution& solution, RouteId id, Random& random) {
  const int group = solution.route(id).group();
  const Day day = solution.route(id).day() - random.below(2);
  solution.stay_out(day, group, !solution.stays_out(day, group));
}

}  // namespace rondo::search
