// The one loop that divides a problem: choose parts, restate each as a problem of its own, search them, and join them.
//
// Districts, provinces and sectors differ in how they choose the parts, and in which results they accept. None of them
// knows whether a part is searched on a thread or by an executor.
#pragma once

#include "search/annealing/context.hpp"
#include "search/large/neighbourhood.hpp"
#include "search/large/piece.hpp"

namespace rondo::search {

/// The search of one part, and what came of it.
struct Errand {
  Neighbourhood part;
  std::uint64_t seed = 0;

  /// There are none if the part was not searched, or if the review has rejected them.
  std::optional<std::vector<PlannedRoute>> routes = std::nullopt;
  std::int64_t steps = 0;
  double gain = 0;
};

/// Parts that are cut from the same plan, and searched side by side.
struct Wave {
  Roster roster;
  /// So many errands run at once.
  int lanes = 1;
  /// Each errand gets these options, with its own seed and its share of their budget.
  Options options;
  std::vector<Errand> errands = {};
  std::int64_t steps = 0;

  /// Gives the plan's routes, with those that these errands have found in the place of their vehicles' old ones.
  std::vector<PlannedRoute> join(std::span<const Errand> accepted) const;
};

class Division {
 public:
  virtual ~Division() = default;

  /// Searches one wave after another, and returns the number of steps taken.
  std::int64_t run(const Instance& instance, const Solver& solver);

 private:
  /// Gives the next wave, if there is to be one after so many steps.
  virtual std::optional<Wave> choose(std::int64_t taken) = 0;
  /// This is asked when the errand's turn comes. By default, all errands get equal shares.
  virtual Budget budget_of(const Wave& wave, int errand) const;
  /// Lets the division judge a result on the errand's thread, while its routes still have the part's names.
  virtual void review(Errand& /*errand*/, const Instance& /*part*/, const Options& /*options*/) const {}
  /// Takes what it wants of the results, and says whether another wave may follow.
  virtual bool accept(Wave& wave) = 0;

  void search(const Instance& instance, const Excerpts& excerpts, const Solver& solver, Wave& wave, int index) const;
};

/// Gives a wave without errands, for a division that improves a plan. Each of its searches has one thread, and is
/// interrupted with the whole search, whose best plan must outlive the wave.
Wave wave_over(const SolutionSnapshot& plan, const Context& context, Options options, const SolutionSnapshot& best);

}  // namespace rondo::search
