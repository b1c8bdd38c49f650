// A vehicle's routes from a Monday to a Sunday take no longer than its weekly limit.
#pragma once

#include <algorithm>
#include <vector>

#include "model/features.hpp"
#include "search/coupling/inter_route_rule.hpp"

namespace rondo::search {

/// The excess is in minutes. Each vehicle is a group of its own.
class WeeklyHours : public InterRouteRule {
 public:
  static constexpr Traits traits{.separable = false, .mends_by_insertion = true, .ties_days = true};
  static bool applies(const Instance& instance) { return uses(instance.problem(), Feature::max_weekly_duration); }

  explicit WeeklyHours(const Instance& instance)
      : first_weekday_(instance.horizon().weekday(0)),
        weeks_(instance.horizon().week(instance.days() - 1) + 1),
        accounts_(instance.groups().size() * weeks_) {
    for (std::size_t index = 0; index < accounts_.size(); ++index) {
      const VehicleEntry& entry = instance.problem().entry_of(instance.groups()[index / weeks_].first_vehicle);
      const Day monday = static_cast<Day>(index % weeks_) * week - first_weekday_;
      accounts_[index].allowed = entry.weekly_allowance(instance.horizon(), monday).value();
    }
  }

  Tally tally() const override { return tally_; }
  double first_weight(const Scales& scales) const override { return Timing::first_weight(scales); }
  double least_weight(const Scales& scales) const override { return Timing::least_weight(scales); }
  /// A week may have nothing but the drive home from an earlier one.
  int culprit() const override {
    auto account = std::ranges::find_if(accounts_, [](const Account& own) { return own.excess_with(0) > 0; });
    for (;; --account) {
      const auto has_customer = [](const Entry& entry) { return entry.customer >= 0; };
      if (const auto* const entry = std::ranges::find_if(account->days, has_customer); entry != account->days.end())
        return entry->customer;
    }
  }

  double price_with(const Quote& quote, double weight) const override {
    return weight *
           accounts_[account_of(quote.route)].growth(quote.totals.duration - quote.route.work() + quote.other_minutes);
  }
  double least_price(const Route& route, const Stop& stop, double weight) const override {
    const double service = stop.service.duration * route.shift().service_factor;
    const Account& account = accounts_[account_of(route)];
    return weight * account.growth(std::max(0.0, service - account.days[weekday_of(route)].idle));
  }

  void enter(RouteId /*id*/, const Route& route, const StoredRoute* /*stored*/) override {
    const Account& account = accounts_[account_of(route)];
    if (account.allowed == infinity) return;
    Entry entry{.work = route.work(),
                .delay = account.days[weekday_of(route)].delay,
                .idle = route.work() - route.hop_into(route.size()).time};
    for (const Stop& stop : route.stops()) {
      entry.idle -= stop.hop.time + stop.service.duration;
      if (!stop.visit.is_transfer()) entry.customer = stop.visit.customer;
    }
    // No removal could shorten such a route.
    if (route.only_comes_home()) entry = {.work = std::min(entry.work, account.allowed), .idle = infinity};
    set(route, entry);
  }
  void prolong(const Route& route, double minutes) override {
    Entry entry = accounts_[account_of(route)].days[weekday_of(route)];
    if (std::exchange(entry.delay, minutes) != minutes) set(route, entry);
  }

  void commit() override {
    journal_.clear();
    committed_ = tally_;
  }
  void rollback() override {
    for (; !journal_.empty(); journal_.pop_back())
      accounts_[journal_.back().account].set(journal_.back().weekday, journal_.back().before);
    tally_ = committed_;
  }

 private:
  static constexpr int week = 7;

  /// One route's minutes: its own, those that its timetable adds, and the part of its own in which it waits.
  struct Entry {
    double work = 0;
    double delay = 0;
    double idle = 0;
    int customer = -1;
  };
  struct Account {
    double allowed = infinity;
    double used = 0;
    std::array<Entry, week> days{};

    double excess_with(double minutes) const { return beyond(used + minutes, allowed); }
    double growth(double minutes) const { return excess_with(minutes) - excess_with(0); }
    /// The week is summed anew, so that no rounding error builds up.
    void set(int weekday, const Entry& entry) {
      days[weekday] = entry;
      used = 0;
      for (const Entry& own : days) used += own.work + own.delay;
    }
  };
  struct Undo {
    std::size_t account = 0;
    int weekday = 0;
    Entry before;
  };

  std::size_t account_of(const Route& route) const {
    return route.group() * weeks_ + (first_weekday_ + route.day()) / week;
  }
  int weekday_of(const Route& route) const { return (first_weekday_ + route.day()) % week; }

  void set(const Route& route, const Entry& entry) {
    Account& account = accounts_[account_of(route)];
    journal_.push_back({account_of(route), weekday_of(route), account.days[weekday_of(route)]});
    const double before = account.excess_with(0);
    account.set(weekday_of(route), entry);
    const double now = account.excess_with(0);
    tally_.violations += (now > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
    tally_.excess = tally_.violations == 0 ? 0 : tally_.excess + (now - before);
  }

  int first_weekday_;
  std::size_t weeks_;
  /// These are by group, and then by week.
  std::vector<Account> accounts_;
  std::vector<Undo> journal_;
  Tally tally_;
  Tally committed_;
};

}  // namespace rondo::search
