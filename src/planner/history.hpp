// The routes that are settled, and the problem that they leave.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "model/plan.hpp"
#include "model/problem.hpp"

namespace rondo {

/// A customer's part in the days that are planned next.
struct Prospect {
  int index = 0;
  /// With its patterns on those days. Where its load depends on the gaps, a visit carries the most that it may need.
  Customer customer;
  /// Whether it has had a visit, so that the rest of its pattern is owed.
  bool has_begun = false;
  /// Whether its rule can also be kept without a visit on those days.
  bool can_wait = false;
};

/// Days keep their numbers in the problem that is left. Vehicles work only on those that are being planned.
class History {
 public:
  explicit History(const Problem& problem);

  std::span<const PlannedRoute> routes() const { return routes_; }
  /// These routes are by day, and come after all that are known.
  void add(std::span<const PlannedRoute> routes);
  /// The whole pattern that the customer's settled visits were loaded for.
  void intend(int customer, Pattern pattern) { intended_[customer] = std::move(pattern); }

  /// For the days from `first` up to `end`. Customers for which `is_known` says no, and those that have no pattern with
  /// a visit on these days, are left out.
  std::vector<Prospect> prospects(Day first, Day end, const std::function<bool(const Customer&)>& is_known);
  Problem remainder(Day first, Day end, std::span<const Prospect> prospects) const;
  /// Keeps the routes before `end` of a plan for the last prospects, and their customers' intentions.
  void settle(std::span<const PlannedRoute> routes, Day end);

 private:
  struct Visit {
    Day day = 0;
    int vehicle = 0;
    Minutes start;
  };
  /// For each choice of days among those being planned, a whole pattern that has it.
  using Outlook = std::map<Pattern, Pattern>;

  Outlook outlook(int customer, Day first, Day end) const;
  Customer restate(int customer, const Outlook& outlook) const;
  std::vector<Window> spaced_windows(int customer, const std::vector<Window>& windows) const;
  std::vector<VehicleEntry> fleet_for(Day first, Day end) const;

  const Problem& problem_;
  std::vector<PlannedRoute> routes_;
  /// By customer.
  std::vector<std::vector<Visit>> visits_;
  std::vector<Pattern> intended_;
  std::vector<Outlook> outlooks_;
};

}  // namespace rondo
