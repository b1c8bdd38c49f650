#include "search/plain/plain_day.hpp"

#include <atomic>
#include <deque>

#include "base/parallel.hpp"
#include "search/annealing/chain.hpp"
#include "search/plain/plain_chain.hpp"

namespace rondo::search {
namespace {

/// Temperatures are in typical legs. The first grows with the root of the steps for each visit, within these limits.
constexpr double plain_heat_per_root_effort = 1.5;
constexpr double plain_coolest_start = 0.2;
constexpr double plain_hottest_start = 20;
constexpr double plain_last_temperature = 0.04;
/// The routes are dealt to the threads anew after so many steps for each visit, but not before so many on each thread.
constexpr int turn_sweeps = 2;
constexpr int least_turn_steps = 4000;
/// A thread gets at least so many routes, and at most so many free vehicles.
constexpr int least_lane_routes = 2;
constexpr int most_free_vehicles = 64;
/// A guess at one thread's speed, for the first turn.
constexpr double plain_steps_per_second = 250'000;

class PlainDay {
 public:
  PlainDay(const Context& context, SolutionSnapshot& plan, const Budget& budget, Phase phase, std::uint64_t seed)
      : context_(context),
        plan_(plan),
        budget_(budget),
        phase_(phase),
        random_(seed),
        atlas_(context.instance, plan),
        paths_(atlas_.paths_of(plan)),
        shown_(plan.objective) {
    for (int thread = 0; thread < context.threads; ++thread) chains_.emplace_back(atlas_, random_.bits());
  }

  std::int64_t cool() {
    chains_.front().assign(paths_);
    const double first_price = chains_.front().rings().price();
    std::vector<Atlas::Path> best;
    while (budget_.progress(start_, taken_) < 1 && !budget_.spent() && !context_.interrupted(shown_)) {
      const double cost = plan_.objective.cost + atlas_.rate() * (take_turn() - first_price);
      if (cost >= shown_.cost) continue;
      shown_.cost = cost;
      best = paths_;
    }
    if (phase_.to < 1) {
      plan_ = judge(paths_);
    } else if (!best.empty()) {
      if (SolutionSnapshot found = judge(best); found.objective < plan_.objective) plan_ = std::move(found);
    }
    return taken_;
  }

 private:
  /// The chains count in single precision, so the rules have the last word.
  SolutionSnapshot judge(const std::vector<Atlas::Path>& paths) {
    chains_.clear();
    return make_valid(context_.instance, atlas_.routes_of(paths), random_.bits(), [] { return false; });
  }

  /// Gives the price of the plan afterwards.
  double take_turn() {
    const std::vector<std::vector<Atlas::Path>> lanes = deal();
    const int count = static_cast<int>(lanes.size());
    const Ramp ramp = temperatures();
    std::int64_t all_steps = std::max(turn_sweeps * atlas_.size(), least_turn_steps * count);
    if (budget_.steps) all_steps = std::min(all_steps, *budget_.steps - taken_);
    std::atomic<std::int64_t> steps = 0;
    in_parallel(count, count, [&](int lane) {
      PlainChain& chain = chains_[lane];
      chain.assign(lanes[lane]);
      // Against the clock, a quick thread takes over steps of a slow one.
      std::int64_t own = 0;
      const auto left = [&] { return budget_.steps ? (all_steps + lane) / count - own : all_steps - steps; };
      for (std::int64_t most = left(); most > 0 && !budget_.overdue() && !context_.interrupted(shown_); most = left()) {
        const double progress = std::lerp(phase_.from, phase_.to, budget_.progress(start_, taken_ + own * count));
        const int done = chain.walk(most, static_cast<float>(ramp.at(progress)));
        own += done;
        steps += done;
      }
    });
    taken_ += steps;
    double price = 0;
    for (int lane = 0; lane < count; ++lane) {
      std::ranges::move(chains_[lane].rings().paths(), std::back_inserter(paths_));
      price += chains_[lane].rings().price();
    }
    return price;
  }

  Ramp temperatures() const {
    const double speed = taken_ > 0 ? static_cast<double>(taken_) / std::max(1e-9, seconds_between(start_, now()))
                                    : plain_steps_per_second * context_.threads;
    const double steps =
        budget_.steps ? static_cast<double>(*budget_.steps) : speed * seconds_between(start_, *budget_.deadline);
    const double effort = steps / atlas_.size() / (phase_.to - phase_.from);
    const double first =
        std::clamp(plain_heat_per_root_effort * std::sqrt(effort), plain_coolest_start, plain_hottest_start);
    const double leg = context_.instance.scales().leg_distance * atlas_.scale();
    return {first * leg, plain_last_temperature * leg};
  }

  /// Sorts the routes by their direction from the depot, from a random one on, and gives each thread a run of them with
  /// about as many visits, and a share of the free vehicles.
  std::vector<std::vector<Atlas::Path>> deal() {
    std::vector<std::pair<double, Atlas::Path>> turned;
    for (Atlas::Path& path : std::exchange(paths_, {})) turned.emplace_back(direction_of(path), std::move(path));
    std::ranges::sort(turned);
    std::ranges::rotate(turned, turned.begin() + random_.below(std::ssize(turned)));
    const std::int64_t count = std::clamp<std::int64_t>(std::ssize(turned) / least_lane_routes, 1, context_.threads);
    std::vector<std::vector<Atlas::Path>> lanes(count);
    for (std::int64_t before = 0; auto& [direction, path] : turned) {
      const std::int64_t size = std::ssize(path);
      lanes[(before + size / 2) * count / atlas_.size()].push_back(std::move(path));
      before += size;
    }
    std::erase(lanes, std::vector<Atlas::Path>());
    std::int64_t free = context_.instance.groups().front().count - std::ssize(turned);
    for (std::int64_t left = std::ssize(lanes); std::vector<Atlas::Path> & lane : lanes) {
      const std::int64_t share = free / left--;
      lane.resize(lane.size() + std::min<std::int64_t>(share, most_free_vehicles));
      free -= share;
    }
    return lanes;
  }

  double direction_of(const Atlas::Path& path) const {
    const Instance& instance = context_.instance;
    const Travel& travel = instance.problem().travel();
    const Point depot = travel.point(instance.groups().front().shifts.on(0).start).value();
    const Point middle = travel.point(instance.client(atlas_[path[path.size() / 2]].visit.customer).place).value();
    return std::atan2(middle.y - depot.y, middle.x - depot.x);
  }

  const Context& context_;
  SolutionSnapshot& plan_;
  const Budget& budget_;
  Phase phase_;
  Random random_;
  Atlas atlas_;
  std::vector<Atlas::Path> paths_;
  /// This is about the objective of the best plan so far.
  Objective shown_;
  std::deque<PlainChain> chains_;
  Time start_ = now();
  std::int64_t taken_ = 0;
};

}  // namespace

std::int64_t cool_plain_day(const Context& context, SolutionSnapshot& plan, const Budget& budget, Phase phase,
                            std::uint64_t seed) {
  return PlainDay(context, plan, budget, phase, seed).cool();
}

}  // namespace rondo::search
