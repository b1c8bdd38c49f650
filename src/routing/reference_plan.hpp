// When and by whom each customer was visited in an earlier plan, and the price of doing otherwise.
#pragma once

#include <algorithm>
#include <vector>

#include "model/horizon.hpp"

namespace rondo {

struct ReferenceVisit {
  Day day = 0;
  /// Negative if it has left the fleet.
  int vehicle = 0;
};

struct ReferencePlan {
  /// For a visit on a day that the customer did not have, and for one by another driver than it had on that day or, on
  /// a new day, on any.
  double surcharge(int customer, Day day, int vehicle) const {
    if (customer >= std::ssize(visits) || visits[customer].empty()) return 0;
    const std::vector<ReferenceVisit>& own = visits[customer];
    if (const auto same = std::ranges::find(own, day, &ReferenceVisit::day); same != own.end())
      return same->vehicle == vehicle || same->vehicle < 0 ? 0 : driver_price;
    return day_price + (std::ranges::find(own, vehicle, &ReferenceVisit::vehicle) != own.end() ? 0 : driver_price);
  }

  bool is_priced() const { return day_price + driver_price > 0; }

  /// These three are by customer. The visits include those that were due but not made on that day.
  std::vector<std::vector<ReferenceVisit>> visits;
  std::vector<DaySet> due_days;
  /// Its usual driver is negative if it has none.
  std::vector<int> drivers;
  /// So many first days are over.
  int settled_days = 0;
  double day_price = 0;
  double driver_price = 0;
};

}  // namespace rondo
