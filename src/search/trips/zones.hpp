// The search on a large plan with supply points: each thread improves the trips of some zones, and a flow chains all.
#pragma once

#include <memory>
#include <vector>

#include "search/budget.hpp"
#include "search/context.hpp"
#include "search/walker.hpp"

namespace rondo::search {

/// Breaches start cheap and end dear. While lateness is cheap, the flow saves a vehicle by being late at a few supply
/// points, and the steps then try to shorten the trips before those. Where they fail, the rising price brings the
/// vehicle back.
class Zones {
 public:
  /// The instance is chainable.
  Zones(const Context& context, Draft& best, std::uint64_t seed);

  /// Improves the best plan, and returns the number of steps taken.
  std::int64_t cool(const Budget& budget);

 private:
  Prices prices_at(double progress) const;
  std::vector<int> deal_zones();
  std::int64_t run_epoch(double progress, const Budget& slice);
  void settle();

  const Context& context_;
  const Instance& instance_;
  Draft& best_;
  Random random_;
  /// The customers of each zone that has any.
  std::vector<std::vector<int>> zones_;
  std::vector<std::unique_ptr<Walker>> walkers_;
  std::vector<Tour> current_;
};

}  // namespace rondo::search
