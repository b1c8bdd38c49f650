// When and by whom each customer is expected to be visited, and the price of doing otherwise.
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
    const double toll = tolls.empty() ? 0 : tolls[customer];
    if (const auto same = std::ranges::find(own, day, &ReferenceVisit::day); same != own.end())
      return same->vehicle == vehicle || same->vehicle < 0 ? 0 : toll + driver_price;
    const bool is_known = std::ranges::find(own, vehicle, &ReferenceVisit::vehicle) != own.end();
    return toll + day_price + (is_known ? 0 : driver_price);
  }

  bool is_priced() const { return day_price + driver_price > 0 || !tolls.empty(); }
  double dearest_surcharge() const { return day_price + driver_price + (tolls.empty() ? 0 : std::ranges::max(tolls)); }

  /// These three are by customer. The visits include those that were due but not made on that day.
  std::vector<std::vector<ReferenceVisit>> visits;
  std::vector<DaySet> due_days;
  /// Its usual driver is negative if it has none.
  std::vector<int> drivers;
  /// So many first days are over.
  int settled_days = 0;
  double day_price = 0;
  double driver_price = 0;
  /// What each changed visit of a customer pays on top. It is empty if none pays anything.
  std::vector<double> tolls = {};
  /// Whether most of the plan should stand, so that the search need only mend it.
  bool is_calm = true;
};

}  // namespace rondo
