// The one evaluator: what a route costs, by how much it breaks each rule, and what that is worth at today's prices.
#pragma once

#include <algorithm>
#include <array>
#include <type_traits>

#include "search/cost/capacity.hpp"
#include "search/cost/range.hpp"
#include "search/cost/roads.hpp"
#include "search/cost/tied_prices.hpp"
#include "search/cost/timing.hpp"

namespace rondo::search {

template <class... Rule>
struct RuleList {
  static constexpr int count = sizeof...(Rule);
  using Values = std::array<double, count>;

  template <class Wanted>
  static constexpr int index = [] {
    constexpr std::array matches{std::is_same_v<Wanted, Rule>...};
    return static_cast<int>(std::find(matches.begin(), matches.end(), true) - matches.begin());
  }();

  template <class... More>
  using With = RuleList<Rule..., More...>;

  static Values excess(const Totals& totals, const Shift& shift) { return {Rule::excess(totals, shift)...}; }
  static Values least_weights(const Scales& scales) { return {Rule::least_weight(scales)...}; }
  static Values first_weights(const Scales& scales) { return {Rule::first_weight(scales)...}; }
};

/// The rules that the search may break for a while, each at its own price: a route's own, and then all.
using Rules = RuleList<Capacity, Timing, Range, Roads>;
using PricedRules = Rules::With<Tidiness, Spacing>;
using Weights = PricedRules::Values;

struct Score {
  double cost = 0;
  Rules::Values excess{};

  double violation_price(const Weights& weights) const {
    double total = 0;
    for (int rule = 0; rule < Rules::count; ++rule) total += weights[rule] * excess[rule];
    return total;
  }

  double at(const Weights& weights) const { return cost + violation_price(weights); }

  bool feasible() const {
    return std::ranges::all_of(excess, [](double amount) { return amount == 0; });
  }
};

inline Score score(const Totals& totals, const Shift& shift) {
  return {shift.per_day + shift.per_distance * totals.distance + shift.per_minute * totals.duration + totals.surcharge,
          Rules::excess(totals, shift)};
}

}  // namespace rondo::search
