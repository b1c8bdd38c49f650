#include "search/stages/sectors.hpp"

#include <algorithm>
#include <cmath>

#include "search/coupling/constraints.hpp"
#include "search/stages/first_plan.hpp"

namespace rondo::search {
namespace {

/// A sector has room for a few regions.
constexpr int least_sector_visits = 500;
/// The plan is cut as often as the root of one thread's steps for each visit, counted in these units. Each cut takes
/// time in proportion to the plan, and lets customers pass the cuts before it.
constexpr double cut_effort = 2;
constexpr double fewest_cuts = 2;
constexpr double most_cuts = 40;

class Sectors : public Division {
 public:
  Sectors(const Context& context, const Options& options, SolutionSnapshot& best)
      : context_(context),
        options_(options),
        best_(best),
        current_(best),
        random_(options.seed),
        left_(options.budget),
        cuts_(static_cast<int>(std::clamp(std::sqrt(left_.expected_steps(1) / context.instance.visits() / cut_effort),
                                          fewest_cuts, most_cuts))) {}

 private:
  std::optional<Wave> choose(std::int64_t /*taken*/) override {
    if (left_.spent() || context_.interrupted(best_.objective)) return std::nullopt;
    Options options = options_;
    options.budget = left_.part(1.0 / (cuts_ - cut_));
    options.phase = {static_cast<double>(cut_) / cuts_, static_cast<double>(cut_ + 1) / cuts_};
    options.heat = context_.heat;
    Wave wave = wave_over(current_, context_, std::move(options), best_);
    const int count = std::min(wave.lanes, context_.instance.visits() / least_sector_visits);
    std::vector<Neighbourhood> sectors = Neighbourhoods(context_.instance, wave.roster, random_).divide(count);
    std::uint64_t seed = random_.bits();
    for (Neighbourhood& sector : sectors) wave.errands.push_back({std::move(sector), Random(seed++).bits()});
    return wave;
  }

  /// The cooling goes on from the sectors as they are, even if the plan was better before.
  bool accept(Wave& wave) override {
    current_ = settle(context_.instance, wave.join(wave.errands), options_);
    if (current_.objective < best_.objective) best_ = current_;
    if (left_.steps) *left_.steps -= wave.steps;
    // The last answers will be as late as these, and take as long to join.
    if (const std::optional<Time> due = wave.options.budget.deadline)
      left_.deadline = *options_.budget.deadline - (now() - std::min(now(), *due));
    return ++cut_ < cuts_;
  }

  const Context& context_;
  const Options& options_;
  SolutionSnapshot& best_;
  SolutionSnapshot current_;
  Random random_;
  Budget left_;
  int cuts_;
  int cut_ = 0;
};

}  // namespace

bool suits_sectors(const Instance& instance, const Options& options) {
  return options.executor != nullptr && options.executor->workers > 1 && instance.problem().vehicles().size() > 1 &&
         is_large(instance) && traits_of(instance).decomposable;
}

std::int64_t cool_sectors(const Context& context, const Options& options, const Solver& solver,
                          SolutionSnapshot& best) {
  return Sectors(context, options, best).run(context.instance, solver);
}

}  // namespace rondo::search
