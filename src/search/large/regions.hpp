// The search on a plan too large for a population: one plan, of which each thread works on another region.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "search/annealing/chain.hpp"
#include "search/annealing/context.hpp"
#include "search/cost/options.hpp"
#include "search/large/decomposition.hpp"
#include "search/large/subproblem.hpp"

namespace rondo::search {

/// The plan keeps every rule throughout. Regions are chosen and sewn back on one thread, so a given number of steps
/// gives the same result however threads are timed.
class Regions {
 public:
  Regions(const Context& context, SolutionSnapshot& best, std::uint64_t seed);

  /// Builds a first plan, region by region along a curve. Returns false if `give_up` cut that short.
  bool construct(const std::function<bool()>& give_up);
  /// Improves the best plan, and returns the number of steps taken. The budget is that of the phase.
  std::int64_t cool(const Budget& budget, Phase phase = {});
  /// The plan as it stands, which is worse than the best one while the search is hot.
  SolutionSnapshot current() const;

 private:
  struct Turn {
    Region region;
    Scope scope;
    std::int64_t steps = 0;
    std::optional<std::vector<StoredRoute>> result;
  };

  void serve(std::span<const int> newcomers, std::span<const int> before);
  std::vector<Turn> choose_turns();
  /// `work` gets the chain with the turn's subproblem.
  void run(Turn& turn, AnnealingChain& chain, const std::function<void()>& work) const;
  void finish(Turn& turn);
  void keep_if_best();

  const Context& context_;
  const Instance& instance_;
  SolutionSnapshot& best_;
  Random random_;
  Decomposition decomposition_;
  std::vector<std::unique_ptr<AnnealingChain>> chains_;
  /// The customers in a random order, and how often each has been in a region.
  std::vector<int> seeds_;
  std::vector<int> turns_;
  std::size_t next_seed_ = 0;
};

}  // namespace rondo::search
