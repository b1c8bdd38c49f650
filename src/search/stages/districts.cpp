#include "search/stages/districts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "base/parallel.hpp"
#include "search/coupling/constraints.hpp"
#include "search/large/neighbourhood.hpp"
#include "search/route/schedule.hpp"
#include "search/stages/first_plan.hpp"

namespace rondo::search {
namespace {

/// Where customers keep their drivers, districts pay from so many visits on, and each has so many drivers.
constexpr int least_visits_for_districts = 600;
constexpr int fewest_drivers = 2;
constexpr int most_drivers = 4;
constexpr int most_district_visits = 2000;
/// Otherwise a district grows to so many visits.
constexpr int usual_district_visits = 700;
constexpr double district_heat = 1.3;
/// Each vehicle has as many turns as the root of the steps for each visit, counted in these units.
constexpr double sweep_effort = 40;
/// Merging takes time in proportion to the whole plan, so a wave has one district for so many of its visits.
constexpr int visits_per_errand = 5000;

/// A district's search and what came of it.
struct Errand {
  Neighbourhood neighbourhood;
  std::uint64_t seed = 0;

  std::int64_t steps = 0;
  double gain = 0;
  std::optional<std::vector<PlannedRoute>> routes = std::nullopt;
};

class Districts {
 public:
  Districts(const Context& context, const Options& options, const Solver& solver, SolutionSnapshot& best)
      : context_(context),
        instance_(context.instance),
        options_(options),
        solver_(solver),
        best_(best),
        excerpts_(instance_.problem()),
        random_(options.seed),
        turns_(instance_.problem().vehicles().size()),
        is_closed_(!instance_.has_same_driver() && falls_apart(instance_, best)) {}

  std::int64_t run() {
    const Time start = now();
    const Budget& budget = options_.budget;
    const double usual_sweeps =
        std::max(1.0, std::sqrt(budget.expected_steps(options_.lanes()) / instance_.visits() / sweep_effort));
    for (double progress = 0; progress < 1 && !budget.spent() && !context_.interrupted(best_.objective);
         progress = budget.progress(start, taken_)) {
      const Roster roster(instance_.problem(), schedule(instance_, best_, Naming::by_group));
      std::vector<Errand> errands = choose(roster);
      if (errands.empty()) break;
      double visits = 0;
      for (const Errand& errand : errands) visits += errand.neighbourhood.visits;
      const double sweeps = !is_closed_ ? usual_sweeps : taken_ == 0 && options_.has_pilot ? 1 / pilot_share : 1;
      const double wanted = std::min(1.0, visits / instance_.visits()) / sweeps / (1 - progress);
      const double share = wanted > 0.7 ? 1 : wanted;
      Budget wave = budget;
      if (wave.steps) *wave.steps -= taken_;
      const std::int64_t before = taken_;
      run_wave(roster, errands, wave.part(share));
      merge(roster, errands);
      if (share == 1 || taken_ == before) break;
    }
    return taken_;
  }

 private:
  /// The vehicles that have waited longest are the seeds.
  std::vector<Errand> choose(const Roster& roster) {
    std::vector<int> seeds;
    for (int vehicle = 0; vehicle < std::ssize(turns_); ++vehicle) {
      if (roster.visits_of[vehicle] > 0) seeds.push_back(vehicle);
    }
    random_.shuffle(seeds);
    std::ranges::stable_sort(seeds, {}, [&](int vehicle) { return turns_[vehicle]; });
    const std::size_t wanted =
        options_.lanes() * std::max<std::size_t>(1, instance_.visits() / visits_per_errand / options_.lanes());
    std::vector<Errand> errands;
    while (errands.size() < (is_closed_ ? options_.lanes() : wanted) && !seeds.empty()) {
      // Where there are more lanes than districts, some overlap, and only the better one counts.
      Neighbourhoods neighbourhoods(instance_, roster, random_);
      for (const int seed : seeds) {
        if (errands.size() == wanted && !is_closed_) break;
        if (neighbourhoods.is_taken(seed)) continue;
        errands.push_back({grow(neighbourhoods, seed), random_.bits()});
        for (const int vehicle : errands.back().neighbourhood.vehicles) ++turns_[vehicle];
      }
    }
    return errands;
  }

  Neighbourhood grow(Neighbourhoods& neighbourhoods, int seed) {
    if (!instance_.has_same_driver())
      return neighbourhoods.grow(seed, static_cast<int>(turns_.size()), usual_district_visits);
    return neighbourhoods.grow(seed, random_.between(fewest_drivers, most_drivers), most_district_visits);
  }

  /// The largest come first, and each gets time by its size unless all run at once.
  void run_wave(const Roster& roster, std::vector<Errand>& errands, const Budget& wave) {
    const int count = static_cast<int>(errands.size());
    std::ranges::stable_sort(errands, std::greater{}, [](const Errand& errand) { return errand.neighbourhood.visits; });
    const auto size = [&](const Errand& errand) {
      return count > options_.lanes() ? errand.neighbourhood.visits : 1.0;
    };
    const double total = std::transform_reduce(errands.begin(), errands.end(), 0.0, std::plus{}, size);
    const double seconds = wave.steps ? 0 : seconds_between(now(), *wave.deadline) * options_.lanes();
    in_parallel(count, options_.lanes(), [&](int index) {
      const double share = size(errands[index]) / total;
      Budget own = options_.budget;
      if (wave.steps) {
        own.steps = static_cast<std::int64_t>(share * static_cast<double>(*wave.steps));
      } else {
        own.deadline = index + options_.lanes() >= count ? *wave.deadline
                                                         : std::min(*wave.deadline, after(now(), share * seconds));
      }
      if (!own.overdue() && !context_.interrupted(best_.objective)) search(roster, errands[index], own);
    });
    for (const Errand& errand : errands) taken_ += errand.steps;
  }

  void search(const Roster& roster, Errand& errand, const Budget& budget) const {
    District district(instance_, excerpts_, roster, errand.neighbourhood.vehicles, errand.neighbourhood.absent);
    Options options = district.restate(options_);
    options.budget = budget;
    options.stop_when_stalled = false;
    options.threads = 1;
    options.seed = errand.seed;
    options.parts.districts = false;
    options.is_folded = false;
    options.heat *= instance_.has_same_driver() ? district_heat : 1;
    options.spare_seconds_per_visit = 0;

    options.cancelled = [this] { return context_.interrupted(best_.objective); };
    const std::vector<Access> access = assess_access(district.problem());
    const Instance instance(district.problem(), access, options.shares, {}, options.reference);
    const Objective before = settle(instance, options.start, options_).objective;

    Result result = search_anywhere(instance, options, solver_);
    errand.steps = result.steps;
    const Objective after = settle(instance, result.routes, options_).objective;
    if (!(after < before)) return;
    errand.gain = after.loss < before.loss ? infinity : before.cost - after.cost;
    errand.routes = district.rename(std::move(result.routes));
  }

  /// The greatest gains come first. All are tried together, and if that fails, one by one.
  void merge(const Roster& roster, std::vector<Errand>& errands) {
    std::ranges::stable_sort(errands, std::greater{}, &Errand::gain);
    std::vector<bool> is_changed(turns_.size());
    std::vector<bool> is_offered(instance_.customers());
    std::vector<const Errand*> disjoint;
    for (const Errand& errand : errands) {
      const std::vector<int>& vehicles = errand.neighbourhood.vehicles;
      if (!errand.routes || std::ranges::any_of(vehicles, [&](int vehicle) { return is_changed[vehicle]; })) continue;
      // Two districts that were offered the same absent customer may both have served it.
      const std::vector<int>& absent = errand.neighbourhood.absent;
      if (std::ranges::any_of(absent, [&](int customer) { return is_offered[customer]; })) continue;
      for (const int vehicle : vehicles) is_changed[vehicle] = true;
      for (const int customer : absent) is_offered[customer] = true;
      disjoint.push_back(&errand);
    }
    if (disjoint.empty() || adopt(roster, disjoint) || disjoint.size() == 1) return;
    std::vector<const Errand*> adopted;
    for (const Errand* const errand : disjoint) {
      adopted.push_back(errand);
      if (options_.budget.overdue() || !adopt(roster, adopted)) adopted.pop_back();
    }
  }

  bool adopt(const Roster& roster, std::span<const Errand* const> errands) {
    std::vector<PlannedRoute> routes;
    std::vector<bool> is_replaced(turns_.size());
    for (const Errand* const errand : errands) {
      for (const int vehicle : errand->neighbourhood.vehicles) is_replaced[vehicle] = true;
      if (errand->routes) routes.insert(routes.end(), errand->routes->begin(), errand->routes->end());
    }
    for (int vehicle = 0; vehicle < std::ssize(turns_); ++vehicle) {
      for (const int route : is_replaced[vehicle] ? std::span<const int>() : roster.routes_of[vehicle])
        routes.push_back(roster.routes[route]);
    }
    SolutionSnapshot merged = settle(instance_, routes, options_);
    if (!(merged.objective < best_.objective)) return false;
    best_ = std::move(merged);
    return true;
  }

  const Context& context_;
  const Instance& instance_;
  const Options& options_;
  const Solver& solver_;
  SolutionSnapshot& best_;
  Excerpts excerpts_;
  Random random_;
  /// How often each vehicle has been in a district.
  std::vector<int> turns_;
  /// Whether the plan falls apart, so that other districts would gain nothing over a longer search of the same.
  bool is_closed_;
  std::int64_t taken_ = 0;
};

}  // namespace

bool suits_districts(const Instance& instance, const Options& options) {
  if (!options.parts.districts || instance.problem().vehicles().size() < 2 || instance.is_zoned()) return false;
  if (instance.has_same_driver()) return instance.visits() > least_visits_for_districts;
  return is_large(instance) && !traits_of(instance).decomposable;
}

bool falls_apart(const Instance& instance, const SolutionSnapshot& plan) {
  const Roster roster(instance.problem(), schedule(instance, plan, Naming::by_group));
  Random unused(0);
  return Neighbourhoods(instance, roster, unused).largest_cluster() <= usual_district_visits;
}

std::int64_t search_districts(const Context& context, const Options& options, const Solver& solver,
                              SolutionSnapshot& best) {
  return Districts(context, options, solver, best).run();
}

}  // namespace rondo::search
