#include "search/coupling/timetables.hpp"

namespace rondo::search {
namespace {

/// At most so many routes make way after one step.
constexpr int most_retimed = 8;
/// An edited route tries every place for its break only if it has so few stops, or if no clash is allowed.
constexpr int short_route = 3;

}  // namespace

double Timetables::price_with(const Quote& quote, double weight) const {
  const Route& route = quote.route;
  is_hard_ = weight >= instance_.hard_weights().back();
  const double before = route.empty() ? 0 : timetables_[quote.id].delay_cost + weight * clash_of(quote.id, route);
  const double most_clash = (quote.bound + before) / weight;
  if (quote.edited != nullptr) {
    timetabler_.look_at(*quote.edited);
  } else {
    if (least_own_clash(quote) > most_clash) return infinity;
    timetabler_.look_at(route, &quote.stop, quote.position);
  }
  const int size = quote.edited != nullptr ? quote.edited->size() : route.size() + 1;
  const Timetable* const after = timetabler_.cheapest(starts_, random_, is_hard_ || size <= short_route, most_clash);
  return after == nullptr ? infinity : after->delay_cost + weight * after->clash - before;
}

/// The answer is kept until any start changes, since each position of a route asks the same.
double Timetables::clash_of(RouteId id, const Route& route) const {
  if (starts_.clashes() == 0) return 0;
  if (id >= std::ssize(known_clashes_)) known_clashes_.resize(id + 1);
  auto& [version, minutes] = known_clashes_[id];
  if (std::exchange(version, starts_.version()) == starts_.version()) return minutes;
  minutes = 0;
  for (int index = 0; index < route.size(); ++index)
    minutes += starts_.clash_at(route.stops()[index].visit.customer, {route.day(), timetables_[id].times[index + 1]});
  return minutes;
}

/// Most places in a day are hours away from the new stop's own band, which takes no timetable to see.
double Timetables::least_own_clash(const Quote& quote) const {
  const int customer = quote.stop.visit.customer;
  const Day day = quote.route.day();
  const auto [first, last] = starts_.band_on(customer, day);
  if (last == infinity || first > last || starts_.spread(customer) > 0 || quote.totals.warp > 0) return 0;
  const auto [soonest, latest] = quote.route.start_range(quote.stop, quote.position);
  return starts_.clash_at(customer, {day, std::max(soonest, std::min(latest, first))});
}

void Timetables::withdraw(const Route& route) {
  for (const Stop& stop : route.stops()) starts_.remove(stop.visit.customer, route.day());
}

void Timetables::enter(RouteId id, const Route& route, const StoredRoute* stored) {
  if (route.empty()) return set(id, route, {});
  timetabler_.look_at(route);
  const Timetable* given = stored == nullptr || stored->times.empty() ? nullptr : timetabler_.given(stored->times);
  if (given != nullptr) return set(id, route, *given);
  if (stored != nullptr) timetabler_.look_at(route);
  set(id, route, timetabler_.best(starts_, random_, is_hard_ || route.size() <= short_route));
}

void Timetables::make_way(std::span<const Route> routes, std::span<const RouteId> edited) {
  retimed_.assign(edited.begin(), edited.end());
  const std::size_t most = retimed_.size() + most_retimed;
  for (std::size_t next = 0; next < retimed_.size() && starts_.clashes() > 0; ++next) {
    const Route& route = routes[retimed_[next]];
    for (const Stop& stop : route.stops()) {
      const int customer = stop.visit.customer;
      const Start* const start = starts_.on(customer, route.day());
      if (start == nullptr) continue;
      const std::size_t first = retimed_.size();
      starts_.for_each_clash(customer, *start, [&](const Start& other, double /*minutes*/) {
        if (other.route != no_route && retimed_.size() < most) retimed_.push_back(other.route);
      });
      for (const RouteId id : std::span(retimed_).subspan(first)) yield(id, routes[id]);
      if (retimed_.size() == most) return;
    }
  }
}

void Timetables::store(RouteId id, StoredRoute& stored) const {
  stored.times = timetables_[id].times;
  stored.break_gap = timetables_[id].break_gap;
  stored.price += timetables_[id].delay_cost;
}

void Timetables::yield(RouteId id, const Route& route) {
  withdraw(route);
  timetabler_.look_at(route);
  set(id, route, random_.chance(0.5) ? timetabler_.yielding(starts_, random_) : timetabler_.best(starts_, random_));
}

void Timetables::set(RouteId id, const Route& route, const Timetable& timetable) {
  if (id >= std::ssize(timetables_)) timetables_.resize(id + 1);
  if (backed_up_ == backups_.size()) backups_.emplace_back();
  delay_cost_ += timetable.delay_cost - timetables_[id].delay_cost;
  backups_[backed_up_].first = id;
  std::swap(backups_[backed_up_++].second, timetables_[id]);
  timetables_[id] = timetable;
  for (InterRouteRule* const listener : listeners_) listener->prolong(route, timetable.delay);
  for (int index = 0; index < route.size(); ++index)
    starts_.add(route.stops()[index].visit.customer, {route.day(), timetable.times[index + 1], id});
}

void Timetables::commit() {
  starts_.commit();
  backed_up_ = 0;
  committed_delay_cost_ = delay_cost_;
}

void Timetables::rollback() {
  starts_.rollback();
  for (; backed_up_ > 0; --backed_up_)
    std::swap(timetables_[backups_[backed_up_ - 1].first], backups_[backed_up_ - 1].second);
  delay_cost_ = committed_delay_cost_;
}

}  // namespace rondo::search
