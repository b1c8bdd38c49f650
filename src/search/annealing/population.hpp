// One cooling of many replicas together, in which the better ones multiply and recombine.
#pragma once

#include <memory>
#include <vector>

#include "search/annealing/chain.hpp"
#include "search/annealing/context.hpp"
#include "search/annealing/route_exchange.hpp"
#include "search/cost/budget.hpp"

namespace rondo::search {

/// Time passes in epochs. Within one, each replica walks alone with its own random numbers; between two, they are
/// ranked and paired off on one thread. So a given number of steps gives the same result however threads are timed.
class Population {
 public:
  /// The more steps are expected for each visit, the more replicas there are, and the hotter they start.
  Population(const Context& context, SolutionSnapshot& best, double expected_steps, std::uint64_t seed);

  /// Improves the best plan, and returns the number of steps taken. Unless they are `anchored` to it, replicas that
  /// have the time start afresh.
  std::int64_t cool(const Budget& budget, double infeasible_share, bool anchored);

 private:
  /// How a replica is to be replaced, by the ranks of its parents.
  struct Birth {
    int host = 0;
    std::optional<int> donor;
  };
  struct Replica {
    std::unique_ptr<AnnealingChain> chain;
    std::optional<Birth> birth;
    /// Over the later part of the last epoch. One moment's energy would be mostly noise.
    double mean_energy = 0;
    std::int64_t steps = 0;
  };
  /// A replica as it was between two epochs.
  struct Parent {
    SolutionSnapshot current;
    SolutionSnapshot best;
    Weights weights{};
  };

  double temperature(double progress) const;
  void found(Replica& replica, std::uint64_t seed, const Budget& budget, bool anchored) const;
  void give_birth(Replica& replica) const;
  void set_weights(AnnealingChain& chain, double from) const;
  void walk(Replica& replica, double from, double to, const Budget& slice) const;
  std::int64_t run_epoch(double from, double to, const Budget& left);
  void gather_best();
  void select(double progress);
  int whole_threads(double replicas) const;

  const Context& context_;
  SolutionSnapshot& best_;
  Random random_;
  PartitionCrossover crossover_;
  /// Up to 1, where there is time to melt the plan and start afresh.
  double heat_;
  double infeasible_share_ = 0;
  int founders_;
  int epochs_;
  std::vector<Replica> replicas_;
  std::vector<Parent> parents_;
};

}  // namespace rondo::search
