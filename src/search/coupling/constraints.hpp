// Everything in a plan's price that is not the sum of its routes' own.
#pragma once

#include <optional>
#include <span>

#include "search/cost/overheads.hpp"
#include "search/coupling/crossings.hpp"
#include "search/coupling/timetables.hpp"

namespace rondo::search {

/// A solution tells it of each visit that leaves a route, and withdraws and enters each route around its refresh.
class InterRouteConstraints {
 public:
  InterRouteConstraints(const Instance& instance, Overheads overheads);

  const Overheads& overheads() const { return overheads_; }
  const std::optional<Timetables>& timetables() const { return timetables_; }
  /// For the rules that only InterRouteConstraints can judge; 0 for the others.
  int violations(int rule) const;
  bool kept() const { return standing().crossings == 0 && standing().clash == 0; }
  double price(const Weights& weights) const;
  /// Of the violations that have been added since the last commit.
  double new_violation_price(const Weights& weights) const;
  /// Since the last commit.
  double change(const Weights& weights) const;
  bool fleet_shrank() const { return overheads_.fleet.cost() < committed_.fleet; }
  /// A customer that takes part in a violation. There is one.
  int culprit() const;

  /// How the price would change with this stop before the one at `position`, after which the route has these totals.
  double price_with(RouteId id, const Route& route, const Stop& stop, int position, const Totals& totals,
                    const Weights& weights) const;

  void leave(int customer, Day day);
  void withdraw(const Route& route);
  void enter(RouteId id, const Route& route, std::span<const double> times);
  void yield(RouteId id, const Route& route) { timetables_->yield(id, route); }
  /// A rollback puts `before` in the place of `now`.
  void restore(const Route& now, const Route& before);
  void commit();
  void rollback();

 private:
  struct Standing {
    double cost = 0;
    double fleet = 0;
    int crossings = 0;
    double clash = 0;
  };

  Standing standing() const;
  void count(const Route& route, int sign) {
    overheads_.add(route.day(), route.group(), sign * route.work(), route.driven() ? sign : 0);
  }

  const Instance* instance_;
  Overheads overheads_;
  std::optional<Crossings> crossings_;
  std::optional<Timetables> timetables_;
  Standing committed_;
};

}  // namespace rondo::search
