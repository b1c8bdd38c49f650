#include "search/coupling/constraints.hpp"

namespace rondo::search {
namespace {

constexpr int tidiness = PricedRules::index<Tidiness>;
constexpr int spacing = PricedRules::index<Spacing>;

}  // namespace

InterRouteConstraints::InterRouteConstraints(const Instance& instance, Overheads overheads)
    : instance_(&instance), overheads_(std::move(overheads)) {
  if (instance.problem().rules().no_crossings) crossings_.emplace(instance);
  if (instance.has_spacing()) timetables_.emplace(instance, 0);
  committed_ = standing();
}

InterRouteConstraints::Standing InterRouteConstraints::standing() const {
  return {.cost = overheads_.cost() + (timetables_ ? timetables_->delay_cost() : 0),
          .fleet = overheads_.fleet.cost(),
          .crossings = crossings_ ? crossings_->count() : 0,
          .clash = timetables_ ? timetables_->starts().minutes() : 0};
}

int InterRouteConstraints::violations(int rule) const {
  if (rule == tidiness && crossings_) return crossings_->count();
  return rule == spacing && timetables_ ? timetables_->starts().clashes() : 0;
}

double InterRouteConstraints::price(const Weights& weights) const {
  const Standing now = standing();
  return now.cost + weights[tidiness] * now.crossings + weights[spacing] * now.clash;
}

double InterRouteConstraints::new_violation_price(const Weights& weights) const {
  return (crossings_ ? weights[tidiness] * std::max(0, crossings_->count() - committed_.crossings) : 0) +
         (timetables_ ? weights[spacing] * std::max(0.0, timetables_->starts().minutes() - committed_.clash) : 0);
}

double InterRouteConstraints::change(const Weights& weights) const {
  const Standing now = standing();
  return now.cost - committed_.cost + weights[tidiness] * (now.crossings - committed_.crossings) +
         weights[spacing] * (now.clash - committed_.clash);
}

int InterRouteConstraints::culprit() const {
  return violations(tidiness) > 0 ? crossings_->culprit() : timetables_->starts().culprit();
}

double InterRouteConstraints::price_with(RouteId id, const Route& route, const Stop& stop, int position,
                                         const Totals& totals, const Weights& weights) const {
  double price = overheads_.unevenness.price_of(route.day(), route.group(), totals.duration - route.work());
  // The customer's other visits may share a new vehicle, so each is quoted its part.
  if (route.empty())
    price += overheads_.fleet.price_of_route(route.day(), route.group()) /
             instance_->client(stop.visit.customer).calendar->least_visits();
  if (crossings_) price += weights[tidiness] * crossings_->change_with(route, stop.visit.customer, position);
  if (timetables_) price += timetables_->price_with(id, route, stop, position, weights[spacing]);
  return price;
}

void InterRouteConstraints::leave(int customer, Day day) {
  if (crossings_) crossings_->leave(customer, day);
  if (timetables_) timetables_->leave(customer, day);
}

void InterRouteConstraints::withdraw(const Route& route) {
  count(route, -1);
  if (timetables_) timetables_->withdraw(route);
}

void InterRouteConstraints::enter(RouteId id, const Route& route, std::span<const double> times) {
  count(route, 1);
  if (crossings_) crossings_->enter(route);
  if (timetables_) timetables_->enter(id, route, times);
}

void InterRouteConstraints::restore(const Route& now, const Route& before) {
  count(before, 1);
  count(now, -1);
}

void InterRouteConstraints::commit() {
  if (crossings_) crossings_->commit();
  if (timetables_) timetables_->commit();
  committed_ = standing();
}

void InterRouteConstraints::rollback() {
  if (crossings_) crossings_->rollback();
  if (timetables_) timetables_->rollback();
  committed_ = standing();
}

}  // namespace rondo::search
