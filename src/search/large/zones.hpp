// The search on a large plan with supply points: each thread improves the trips of some zones, and a flow links all.
#pragma once

#include <memory>
#include <vector>

#include "search/annealing/chain.hpp"
#include "search/annealing/context.hpp"
#include "search/cost/budget.hpp"

namespace rondo::search {

/// Violations start cheap and end dear. While lateness is cheap, the flow saves a vehicle by being late at a few supply
/// points, and the steps then try to shorten the trips before those. Where they fail, the rising price brings the
/// vehicle back.
class Zones {
 public:
  /// The instance has linkable trips.
  Zones(const Context& context, SolutionSnapshot& best, std::uint64_t seed);

  /// Improves the best plan, and returns the number of steps taken.
  std::int64_t cool(const Budget& budget);

 private:
  Weights weights_at(double progress) const;
  std::vector<int> deal_zones();
  std::int64_t run_epoch(double progress, const Budget& slice);
  void settle();

  const Context& context_;
  const Instance& instance_;
  SolutionSnapshot& best_;
  Random random_;
  /// The customers of each zone that has any.
  std::vector<std::vector<int>> zones_;
  std::vector<std::unique_ptr<AnnealingChain>> chains_;
  std::vector<StoredRoute> current_;
};

}  // namespace rondo::search
