// A visit pays for a day or a driver that it did not have in the reference plan.
#pragma once

#include "search/rules/route_rule.hpp"

namespace rondo::search {

class Surcharge : public RouteRule {
 public:
  using Segment = double;
  using Summary = Sum<Surcharge>;
  struct Totals {
    double surcharge = 0;
  };

  Surcharge(const RuleInput& input, int vehicle)
      : reference_(is_priced(input) ? input.reference : nullptr), vehicle_(vehicle) {}

  static Traits traits(const RuleInput& input) {
    if (!is_priced(input)) return {};
    return {.repeats_weekly = false,
            .keeps_day_symmetry = false,
            .keeps_vehicle_symmetry = false,
            .tells_vehicles_apart = true};
  }

  bool applies() const { return reference_ != nullptr; }
  Segment of(const Stop& stop, Day day) const {
    return applies() ? reference_->surcharge(stop.visit.customer, day, vehicle_) : 0;
  }
  static Segment merge(Segment first, const Hop& /*hop*/, Segment second) { return first + second; }

  static double cost(const Totals& totals, const Shift& /*shift*/) { return totals.surcharge; }

 private:
  static bool is_priced(const RuleInput& input) { return input.reference != nullptr && input.reference->is_priced(); }

  const ReferencePlan* reference_;
  int vehicle_;
};

}  // namespace rondo::search
