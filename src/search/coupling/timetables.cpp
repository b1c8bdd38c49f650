#include "search/coupling/timetables.hpp"

namespace rondo::search {

double Timetables::price_with(RouteId id, const Route& route, const Stop& stop, int position,
                              double minute_weight) const {
  timetabler_.look_at(route, &stop, position);
  const Timetable& after = timetabler_.cheapest(starts_, random_);
  if (route.empty()) return after.delay_cost + minute_weight * after.clash;
  const Timetable& before = timetables_[id];
  double clash = 0;
  for (int index = 0; index < route.size() && starts_.clashes() > 0; ++index) {
    clash += starts_.clash_at(route.stops()[index].visit.customer, {route.day(), before.times[index + 1]});
  }
  return after.delay_cost - before.delay_cost + minute_weight * (after.clash - clash);
}

void Timetables::withdraw(const Route& route) {
  for (const Stop& stop : route.stops()) starts_.remove(stop.visit.customer, route.day());
}

void Timetables::enter(RouteId id, const Route& route, std::span<const double> wanted) {
  if (route.empty()) return set(id, route, {});
  timetabler_.look_at(route);
  const Timetable* given = wanted.empty() ? nullptr : timetabler_.given(wanted);
  set(id, route, given != nullptr ? *given : timetabler_.best(starts_, random_));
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
  for (int index = 0; index < route.size(); ++index)
    starts_.add(route.stops()[index].visit.customer, {route.day(), timetable.times[index + 1]});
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
