// A route pays for its length, and is no longer than its vehicle may drive in a day.
#pragma once

#include <algorithm>

#include "search/rules/route_rule.hpp"

namespace rondo::search {

class Mileage : public RouteRule {
 public:
  using Segment = double;
  using Summary = Sum<Mileage>;
  struct Totals {
    double distance = 0;
  };

  Mileage(const RuleInput& input, int vehicle) : most_(input.problem.entry_of(vehicle).max_distance.value()) {}

  static Traits traits(const RuleInput& input) {
    const auto is_free = [](const VehicleEntry& entry) { return entry.max_distance == Distance::unlimited(); };
    return {.reversible = input.problem.travel().settings().metric != Metric::matrix,
            .splits_into_trips = std::ranges::all_of(input.problem.fleet(), is_free)};
  }

  static Segment of(const Stop& /*stop*/, Day /*day*/) { return 0; }
  static Segment merge(Segment first, const Hop& hop, Segment second) { return first + (hop.distance + second); }

  static double cost(const Totals& totals, const Shift& shift) { return shift.per_distance * totals.distance; }
  double excess(const Totals& totals, const Shift& /*shift*/) const { return beyond(totals.distance, most_); }
  static double first_weight(const Scales& scales) { return first_weight_legs * scales.leg_cost / scales.leg_distance; }
  static double least_weight(const Scales& scales) { return least_weight_share * first_weight(scales); }

 private:
  double most_;
};

}  // namespace rondo::search
