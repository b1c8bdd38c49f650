// A visit pays for each of its customer's wishes that it misses: a day, a time and a vehicle.
#pragma once

#include <algorithm>

#include "search/rules/route_rule.hpp"

namespace rondo::search {

/// What one customer prefers.
struct Wish {
  double penalty = 0;
  DaySet missed_days;
  /// For each of the problem's groups of vehicles, whether it misses the wish. It is null if any will do.
  const char* missed_vehicles = nullptr;
  /// So many of a day's windows lie within the preferred times. They come first, and the whole opening hours follow.
  ByDay<int> preferred_windows = ByDay(limits::windows_per_day);
};

class Wishes : public RouteRule {
 public:
  using Segment = double;
  using Summary = Sum<Wishes>;
  struct Totals {
    double missed_wishes = 0;
  };

  Wishes(const RuleInput& input, int vehicle)
      : wishes_(input.wishes.empty() ? nullptr : input.wishes.data()),
        group_(std::ranges::upper_bound(input.problem.vehicle_groups(), vehicle) -
               input.problem.vehicle_groups().begin() - 1) {}

  static Traits traits(const RuleInput& input) {
    const auto likes_days = [](const Wish& wish) { return wish.missed_days.any(); };
    const auto likes_vehicles = [](const Wish& wish) { return wish.missed_vehicles != nullptr; };
    return {.foldable = std::ranges::none_of(input.wishes, likes_vehicles),
            .keeps_day_symmetry = std::ranges::none_of(input.wishes, likes_days)};
  }

  bool applies() const { return wishes_ != nullptr; }
  Segment of(const Stop& stop, Day day) const {
    if (!applies()) return 0;
    const Wish& wish = wishes_[stop.visit.customer];
    const int missed = (wish.missed_days[day] ? 1 : 0) +
                       (wish.missed_vehicles != nullptr ? wish.missed_vehicles[group_] : 0) +
                       (stop.visit.window >= wish.preferred_windows.on(day) ? 1 : 0);
    return wish.penalty * missed;
  }
  static Segment merge(Segment first, const Hop& /*hop*/, Segment second) { return first + second; }

  static double cost(const Totals& totals, const Shift& /*shift*/) { return totals.missed_wishes; }

 private:
  const Wish* wishes_;
  std::ptrdiff_t group_;
};

}  // namespace rondo::search
