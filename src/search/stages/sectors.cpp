#include "search/stages/sectors.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "search/coupling/constraints.hpp"
#include "search/large/neighbourhood.hpp"
#include "search/route/schedule.hpp"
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

class Sectors {
 public:
  Sectors(const Context& context, const Options& options, const Solver& solver, SolutionSnapshot& best)
      : context_(context),
        instance_(context.instance),
        options_(options),
        solver_(solver),
        best_(best),
        current_(best),
        excerpts_(instance_.problem()),
        random_(options.seed) {}

  std::int64_t run() {
    Budget left = options_.budget;
    const int cuts = static_cast<int>(
        std::clamp(std::sqrt(left.expected_steps(1) / instance_.visits() / cut_effort), fewest_cuts, most_cuts));
    std::int64_t taken = 0;
    for (int cut = 0; cut < cuts && !left.spent() && !context_.interrupted(best_.objective); ++cut) {
      const Budget own = left.part(1.0 / (cuts - cut));
      const std::int64_t steps = cool({static_cast<double>(cut) / cuts, static_cast<double>(cut + 1) / cuts}, own);
      taken += steps;
      if (left.steps) *left.steps -= steps;
      // The last answers will be as late as these, and take as long to join.
      if (own.deadline) left.deadline = *options_.budget.deadline - (now() - std::min(now(), *own.deadline));
    }
    return taken;
  }

 private:
  std::int64_t cool(Phase phase, const Budget& budget) {
    const Roster roster(instance_.problem(), schedule(instance_, current_, Naming::by_group));
    const std::vector<Neighbourhood> sectors =
        Neighbourhoods(instance_, roster, random_)
            .divide(std::min(options_.lanes(), instance_.visits() / least_sector_visits));
    const int count = static_cast<int>(sectors.size());
    const std::uint64_t seed = random_.bits();
    std::vector<Result> results(count);
    in_parallel(count, count, [&](int index) {
      District district(instance_, excerpts_, roster, sectors[index].vehicles, sectors[index].absent);
      Options options = district.restate(options_);
      options.budget = budget.turn(index, count, count);
      options.phase = phase;
      options.heat = context_.heat;
      options.is_folded = false;
      options.threads = 1;
      options.seed = Random(seed + index).bits();
      options.spare_seconds_per_visit = 0;
      options.cancelled = [this] { return context_.interrupted(best_.objective); };
      const std::vector<Access> access = assess_access(district.problem());
      const Instance sector(district.problem(), access, options.shares, {}, options.reference);
      results[index] = search_anywhere(sector, options, solver_);
      results[index].routes = district.rename(std::move(results[index].routes));
    });
    const Result whole = unite(std::move(results));
    current_ = settle(instance_, whole.routes, options_);
    if (current_.objective < best_.objective) best_ = current_;
    return whole.steps;
  }

  const Context& context_;
  const Instance& instance_;
  const Options& options_;
  const Solver& solver_;
  SolutionSnapshot& best_;
  SolutionSnapshot current_;
  Excerpts excerpts_;
  Random random_;
};

}  // namespace

bool suits_sectors(const Instance& instance, const Options& options) {
  return options.executor != nullptr && options.executor->workers > 1 && instance.problem().vehicles().size() > 1 &&
         is_large(instance) && traits_of(instance).decomposable;
}

std::int64_t cool_sectors(const Context& context, const Options& options, const Solver& solver,
                          SolutionSnapshot& best) {
  return Sectors(context, options, solver, best).run();
}

}  // namespace rondo::search
