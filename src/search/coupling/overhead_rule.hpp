// Keeps the balance and the vehicles' charges up to date with the routes.
#pragma once

#include <vector>

#include "search/coupling/inter_route_rule.hpp"

namespace rondo::search {

class OverheadRule : public InterRouteRule {
 public:
  static constexpr Traits traits{.separable = false};
  static bool applies(const Instance& instance) { return instance.overheads().apply(); }

  OverheadRule(const Instance& instance, Overheads outside)
      : instance_(instance), overheads_(std::move(outside)), committed_charge_(overheads_.fleet.cost()) {}

  Tally tally() const override { return {overheads_.cost()}; }

  double price_with(const Quote& quote, double /*weight*/) const override {
    const Route& route = quote.route;
    const double price =
        overheads_.unevenness.price_of(route.day(), route.group(), quote.totals.duration - route.work());
    if (route.driven()) return price;
    // The customer's other visits may share a new vehicle, so each is quoted its part.
    return price + overheads_.fleet.price_of_route(route.day(), route.group()) /
                       instance_.client(quote.stop.visit.customer).calendar->least_visits();
  }
  double minute_price(const Route& route) const override {
    return overheads_.unevenness.rate(route.day(), route.group());
  }
  /// Saving a vehicle by breaking a rule can look cheap, and is very hard to undo.
  bool needs_valid_plan() const override { return overheads_.fleet.cost() < committed_charge_; }

  void withdraw(const Route& route) override { count(route, -1); }
  void enter(RouteId /*id*/, const Route& route, const StoredRoute* /*stored*/) override { count(route, 1); }

  void commit() override {
    journal_.clear();
    committed_charge_ = overheads_.fleet.cost();
  }
  void rollback() override {
    for (; !journal_.empty(); journal_.pop_back()) {
      const auto [day, group, minutes, routes] = journal_.back();
      overheads_.add(day, group, -minutes, -routes);
    }
  }

 private:
  struct Entry {
    Day day = 0;
    int group = 0;
    double minutes = 0;
    int routes = 0;
  };

  void count(const Route& route, int sign) {
    const Entry entry{route.day(), route.group(), sign * route.work(), route.driven() ? sign : 0};
    overheads_.add(entry.day, entry.group, entry.minutes, entry.routes);
    journal_.push_back(entry);
  }

  const Instance& instance_;
  Overheads overheads_;
  double committed_charge_;
  std::vector<Entry> journal_;
};

}  // namespace rondo::search
