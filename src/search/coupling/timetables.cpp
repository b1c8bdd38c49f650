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
  if (quote.edited != nullptr) {
    timetabler_.look_at(*quote.edited);
  } else {
    timetabler_.look_at(route, &quote.stop, quote.position);
  }
  is_hard_ = weight >= instance_.hard_weights().back();
  const Timetable& after = timetabler_.cheapest(
      starts_, random_, is_hard_ || (quote.edited != nullptr ? quote.edited->size() : route.size() + 1) <= short_route);
  if (route.empty()) return after.delay_cost + weight * after.clash;
  const Timetable& before = timetables_[quote.id];
  double clash = 0;
  for (int index = 0; index < route.size() && starts_.clashes() > 0; ++index) {
    clash += starts_.clash_at(route.stops()[index].visit.customer, {route.day(), before.times[index + 1]});
  }
  return after.delay_cost - before.delay_cost + weight * (after.clash - clash);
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
      const Client& client = instance_.client(customer);
      for (const Day day : client.is_spaced() ? client.calendar->days() : std::span<const Day>()) {
        const Start* const other = starts_.on(customer, day);
        if (other == nullptr || day == route.day() ||
            clash(client, other->time, starts_.on(customer, route.day())->time) == 0)
          continue;
        if (retimed_.size() == most) return;
        const RouteId id = retimed_.emplace_back(other->route);
        yield(id, routes[id]);
      }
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
