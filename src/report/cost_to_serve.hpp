// What each customer costs.
#pragma once

#include <vector>

#include "report/digest.hpp"

namespace rondo::report {

struct CostToServe {
  int visits = 0;
  /// Each route's cost is split in proportion to what its visits would cost alone, so the shares add up to the routes'
  /// costs and the penalties for missed wishes.
  Cost share;
  /// The routes would cost so much less without this customer, with the other stops in their order.
  Cost saving;
};

/// Gives one for each customer of the problem.
std::vector<CostToServe> costs_to_serve(const Digest& digest);

}  // namespace rondo::report
