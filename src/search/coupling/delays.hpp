// A customer's first visit pays for each day that it has waited.
#pragma once

#include <vector>

#include "search/coupling/inter_route_rule.hpp"

namespace rondo::search {

/// A quote for one day cannot know whether its visit is the first, so the choice of days adds this price itself.
class Delays : public InterRouteRule {
 public:
  static constexpr Traits traits{.decomposable = false, .keeps_day_symmetry = false, .mends_by_insertion = true};
  static bool applies(const Instance& instance) { return instance.has_delay_costs(); }

  explicit Delays(const Instance& instance) : instance_(instance), accounts_(instance.customers()) {}

  Tally tally() const override { return {cost_}; }
  double price_with(const Quote& /*quote*/, double /*weight*/) const override { return 0; }
  /// While a first visit is out of the plan, the second pays in its place.
  double refundable() const override {
    double cost = 0;
    for (const auto& [customer, before] : journal_) {
      if (accounts_[customer].days.count() < before.days.count())
        cost += std::max(0.0, price_of(customer, accounts_[customer]) - price_of(customer, before));
    }
    return cost;
  }

  void leave(int customer, Day day) override { set(customer, day, false); }
  void enter(RouteId /*id*/, const Route& route, const StoredRoute* /*stored*/) override {
    for (const Stop& stop : route.stops()) set(stop.visit.customer, route.day(), true);
  }
  void store(RouteId /*id*/, StoredRoute& stored) const override {
    for (const Visit visit : stored.visits) {
      const Account& account = accounts_[visit.customer];
      if (account.first == stored.day) stored.price += price_of(visit.customer, account);
    }
  }

  void commit() override {
    for (const Undo& undo : journal_) accounts_[undo.customer].is_journalled = false;
    journal_.clear();
    committed_cost_ = cost_;
  }
  void rollback() override {
    for (const auto& [customer, before] : journal_) accounts_[customer] = before;
    journal_.clear();
    cost_ = committed_cost_;
  }

 private:
  static constexpr Day never = limits::days;

  struct Account {
    DaySet days;
    Day first = never;
    bool is_journalled = false;
  };
  struct Undo {
    int customer = 0;
    Account before;
  };

  double price_of(int customer, const Account& account) const {
    return account.first == never ? 0 : instance_.client(customer).delay_price(account.first);
  }

  void set(int customer, Day day, bool is_visited) {
    Account& account = accounts_[customer];
    if (account.days[day] == is_visited || instance_.client(customer).delay_cost == 0) return;
    if (!account.is_journalled) journal_.push_back({customer, account});
    account.is_journalled = true;
    cost_ -= price_of(customer, account);
    account.days[day] = is_visited;
    account.first = account.days.none() ? never : std::min(account.first, day);
    while (account.first < never && !account.days[account.first]) ++account.first;
    cost_ += price_of(customer, account);
  }

  const Instance& instance_;
  std::vector<Account> accounts_;
  std::vector<Undo> journal_;
  double cost_ = 0;
  double committed_cost_ = 0;
};

}  // namespace rondo::search
