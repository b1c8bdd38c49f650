// One trajectory: ruin, recreate, and accept or undo, at whatever temperature it is given.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "search/merge.hpp"
#include "search/parts.hpp"
#include "search/penalties.hpp"
#include "search/recreate.hpp"
#include "search/roulette.hpp"
#include "search/ruin.hpp"

namespace rondo::search {

/// Aligned so that two threads' walkers share no cache line.
class alignas(64) Walker {
 public:
  Walker(const Instance& instance, const Parts& parts, std::uint64_t seed);
  // Its members refer to each other.
  Walker(const Walker&) = delete;
  Walker& operator=(const Walker&) = delete;

  /// Builds a first plan that keeps every rule. Returns false if `give_up` cut that short.
  bool construct(const std::function<bool()>& give_up, std::span<const int> order = {});
  /// Adds the absent customers one by one, in this order if there is one, where they break no rule. Returns false if
  /// `give_up` cut that short.
  bool serve_absent(const std::function<bool()>& give_up, std::span<const int> order = {});
  /// Starts afresh on a part of a plan, for the caller to fill in. From now on it breaks no rule, and keeps no best
  /// plan.
  Solution& confine(const Scope& scope);
  /// Continues from these tours, once the jobs are put in.
  void restart(const std::vector<Tour>& tours, std::vector<Job> jobs = {});
  /// Continues from these tours at prices that stay as they are, for a caller that keeps the best plan and chains
  /// trips.
  void borrow(const std::vector<Tour>& tours, const Prices& prices);
  /// Deals the trips to the vehicles anew, if that is cheaper. The instance is chainable.
  void rechain();
  /// Takes over what another walker has found and learnt.
  void inherit(const Draft& best, const Prices& prices);
  /// Ruins only around these customers from now on; around any if there are none.
  void focus(std::vector<int> seeds) { seeds_ = std::move(seeds); }
  void set_leniency(double leniency) { penalties_.set_leniency(leniency); }
  /// Makes the rules that it breaks dearer by this factor. If it breaks none, its plan is kept if best.
  void press(double factor);
  /// Drops customers until every rule is kept, and from now on breaks none.
  void harden();

  void walk(int steps, double temperature);
  /// Improves the best plan with the current one, or with those parts of it that keep every rule.
  void keep_if_best();

  const Solution& solution() const { return solution_; }
  const Prices& prices() const { return penalties_.prices(); }
  double energy() const { return solution_.energy(prices()); }
  /// Whether its best plan is so many times dearer than its present one, as after a long time of breaking rules.
  bool is_stranded(double ratio) const { return best_.objective.cost > ratio * energy(); }
  /// It keeps every rule.
  const Draft& best() const { return best_; }
  Random& random() { return random_; }

 private:
  void step(double temperature);
  int draw_seed();
  int culprit(const Route& route);
  void leave_out(int customer);

  const Instance& instance_;
  Parts parts_;
  Random random_;
  Penalties penalties_;
  Solution solution_;
  Ruin ruin_;
  Recreate recreate_;
  Roulette ruins_;
  Roulette orders_;
  Merger merger_;
  Draft best_;
  Draft snapshot_;
  std::vector<Job> jobs_;
  std::vector<int> seeds_;
  std::int64_t steps_ = 0;
  /// Whether its plan is part of another's.
  bool confined_ = false;
  bool chains_;
};

}  // namespace rondo::search
