// The load of each trip fits its vehicle.
#pragma once

#include <array>

#include "search/rules/route_rule.hpp"

namespace rondo::search {

using Loads = std::array<double, limits::load_units>;

/// Overload is counted in typical visits' loads, so that all load units share one weight.
class Capacity : public RouteRule {
 public:
  using Segment = Loads;
  struct Totals {
    double overload = 0;
  };

  /// Loads only add up, so it keeps one sum and no prefixes. A route of several trips keeps a segment for each instead.
  class Summary {
   public:
    static void keep(int /*heads*/, int /*tails*/) {}

    Totals refresh(const Capacity& rule, const RouteView& route) {
      if (rule.by_trips_) return {};
      for (int unit = 0; unit < rule.units_; ++unit) {
        double load = 0;
        for (const Stop& stop : route.stops.subspan(1, route.stops.size() - 2))
          load += stop.demand[unit] * stop.visit.span;
        load_[unit] = load;
      }
      return {rule.overload(load_)};
    }

    /// The position makes no difference.
    double overload_with(const Capacity& rule, const Stop& stop) const {
      double overload = 0;
      for (int unit = 0; unit < rule.units_; ++unit)
        overload += rule.overload(unit, load_[unit] + stop.demand[unit] * stop.visit.span);
      return overload;
    }
    Totals with(const Capacity& rule, const RouteView& /*route*/, const Totals& /*before*/, const Insertion& /*gap*/,
                const Stop& added) const {
      return {overload_with(rule, added)};
    }
    Totals with(const Capacity& rule, const RouteView& /*route*/, const Totals& /*before*/, const Insertion& gap,
                const Loads& added) const {
      return {rule.overload(rule.merge(load_, gap.in, added))};
    }

   private:
    Loads load_{};
  };

  Capacity(const RuleInput& input, int vehicle)
      : units_(static_cast<int>(input.load_units.size())),
        by_trips_(input.problem.has_reloads() || input.problem.is_zoned()),
        scales_(input.load_scales.data()) {
    // Sums of very large decimals drift by more than the absolute tolerance.
    for (int unit = 0; unit < units_; ++unit)
      most_[unit] = input.problem.entry_of(vehicle).capacity[input.load_units[unit]] * (1 + 4e-15);
  }

  double most(int unit) const { return most_[unit]; }
  void add(const Stop& stop, Loads& load) const {
    for (int unit = 0; unit < units_; ++unit) load[unit] += stop.demand[unit] * stop.visit.span;
  }
  Segment of(const Stop& stop, Day /*day*/) const {
    Loads load{};
    add(stop, load);
    return load;
  }
  Segment merge(Segment first, const Hop& /*hop*/, const Segment& second) const {
    for (int unit = 0; unit < units_; ++unit) first[unit] += second[unit];
    return first;
  }
  double overload(const Loads& load) const {
    double total = 0;
    for (int unit = 0; unit < units_; ++unit) total += overload(unit, load[unit]);
    return total;
  }

  static double excess(const Totals& totals, const Shift& /*shift*/) { return totals.overload; }
  static double first_weight(const Scales& scales) { return 3 * scales.leg_cost + scales.haul_cost; }
  static double least_weight(const Scales& scales) { return 0.03 * scales.leg_cost + 0.4 * scales.haul_cost; }

 private:
  double overload(int unit, double load) const { return beyond(load, most_[unit]) * scales_[unit]; }

  int units_;
  bool by_trips_;
  const double* scales_;
  Loads most_{};
};

}  // namespace rondo::search
