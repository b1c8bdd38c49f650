// Searches the constraint model: each day alone for a bound, and then by turns the whole tree and neighbourhoods.
#include <gecode/search.hh>
#include <memory>
#include <numeric>

#include "base/parallel.hpp"
#include "base/random.hpp"
#include "compact/cp/routing_space.hpp"
#include "compact/methods.hpp"

namespace rondo::compact {
namespace {

/// Of the time, for the days' bounds.
constexpr double bounding_share = 0.25;
constexpr unsigned long failures_of_a_day = 300'000;
/// Each restart of the whole tree may fail twice as often as the last.
constexpr unsigned long first_failures = 500;
constexpr unsigned long failures_of_a_neighbourhood = 150;

using SpacePtr = std::unique_ptr<RoutingSpace>;

class Brake : public Gecode::Search::Stop {
 public:
  Brake(const Deadline& deadline, const Standing& standing, unsigned long failures)
      : deadline_(deadline), standing_(standing), failures_(failures) {}

  bool stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options& /*options*/) override {
    // Solutions that cannot be realised do not fail.
    return statistics.fail > failures_ || statistics.node > 100 * failures_ || deadline_.passed() ||
           standing_.is_settled();
  }

 private:
  const Deadline& deadline_;
  const Standing& standing_;
  unsigned long failures_;
};

/// Calls `use` for each solution. Returns whether there is no other.
template <class Use>
bool explore(RoutingSpace& space, Brake brake, Use use) {
  Gecode::Search::Options options;
  options.stop = &brake;
  Gecode::BAB<RoutingSpace> engine(&space, options);
  while (const SpacePtr solution{engine.next()}) use(*solution);
  return !engine.stopped();
}

class Searcher {
 public:
  Searcher(const Setting& setting, const Options& options)
      : setting_(setting), options_(options), standing_(options), floors_(setting.days()) {
    if (options.start_cost) best_ = sketch_of(setting, options.start);
  }

  Proof run() && {
    standing_.raise(setting_.simple_bound());
    const Deadline soon = options_.deadline.part(bounding_share);
    in_parallel(setting_.days(), options_.threads, [&](Day day) { bound_day(day, soon); });
    in_parallel(options_.threads, options_.threads, [&](int thread) { work(thread); });
    return std::move(standing_).proof("constraint programming");
  }

 private:
  bool is_over() const { return standing_.is_settled() || options_.deadline.passed(); }

  void bound_day(Day day, const Deadline& deadline) {
    if (deadline.passed() || setting_.days() == 1) return;
    RoutingSpace space(setting_, standing_, day);
    space.add_branching(0);
    double least = infinity;
    if (explore(space, Brake(deadline, standing_, failures_of_a_day),
                [&](const RoutingSpace& found) { least = found.least_cost(); }))
      floors_[day] = least;
  }

  /// Only the first thread searches the whole tree once there is a plan.
  void work(int thread) {
    if (is_over()) return;
    RoutingSpace root(setting_, standing_);
    for (Day day = 0; day < setting_.days(); ++day) root.set_least_cost(day, floors_[day]);
    Random random(options_.seed + thread);
    int free_customers = 3;
    for (unsigned long failures = first_failures; !is_over(); failures *= 2) {
      if (thread == 0 || !best()) {
        if (search(root, nullptr, failures, random)) standing_.raise(infinity);
      }
      for (unsigned long spent = 0; spent < failures / 2 && !is_over() && best();
           spent += failures_of_a_neighbourhood) {
        const std::vector<bool> is_free = neighbourhood(free_customers, random);
        const bool is_easy = search(root, &is_free, failures_of_a_neighbourhood, random);
        free_customers = std::max(2, std::min(free_customers + (is_easy ? 1 : -1), setting_.customers()));
      }
    }
  }

  /// A customer and its nearest, give or take.
  std::vector<bool> neighbourhood(int size, Random& random) const {
    const Place centre = setting_.client(random.below(setting_.customers())).place;
    const double noise = 10 * random.unit() * random.unit();
    std::vector<std::pair<double, int>> ranked(setting_.customers());
    for (int customer = 0; customer < setting_.customers(); ++customer)
      ranked[customer] = {setting_.problem().travel().leg(centre, setting_.client(customer).place).distance.value() *
                              (1 + noise * random.unit()),
                          customer};
    std::ranges::sort(ranked);
    std::vector<bool> is_free(ranked.size());
    for (int rank = 0; rank < std::min(size, setting_.customers()); ++rank) is_free[ranked[rank].second] = true;
    return is_free;
  }

  /// Returns whether it has seen all better plans.
  bool search(RoutingSpace& root, const std::vector<bool>* is_free, unsigned long failures, Random& random) {
    root.beat_cutoff();
    if (root.status() == Gecode::SS_FAILED) {
      standing_.raise(infinity);
      return true;
    }
    standing_.raise(root.least_cost());
    const SpacePtr space(static_cast<RoutingSpace*>(root.clone()));
    if (is_free != nullptr) space->keep(best().value(), *is_free);
    space->add_branching(static_cast<unsigned>(random.bits()));
    return explore(*space, Brake(options_.deadline, standing_, failures), [&](const RoutingSpace& found) {
      Sketch sketch = found.sketch();
      std::optional<Realised> plan = realise(setting_, sketch);
      const std::scoped_lock lock(mutex_);
      if (standing_.offer(std::move(plan))) best_ = std::move(sketch);
    });
  }

  std::optional<Sketch> best() {
    const std::scoped_lock lock(mutex_);
    return best_;
  }

  const Setting& setting_;
  const Options& options_;
  Standing standing_;
  /// What each day costs at least.
  std::vector<double> floors_;
  std::mutex mutex_;
  std::optional<Sketch> best_;
};

}  // namespace

/// A solution of the whole model may be cheaper than its plan, or have none. So only a plan lowers the cutoff.
void RoutingSpace::constrain(const Gecode::Space& last) {
  if (only_day_) Gecode::rel(*this, total_, Gecode::IRT_LE, static_cast<const RoutingSpace&>(last).total_.min());
  beat_cutoff();
}

void RoutingSpace::beat_cutoff() { Gecode::rel(*this, total_, Gecode::IRT_LQ, costs_.down(standing_.cutoff())); }

void RoutingSpace::set_least_cost(Day day, double cost) {
  Gecode::rel(*this, day_costs_[day], Gecode::IRT_GQ, costs_.down(cost));
}

void RoutingSpace::keep(const Sketch& sketch, const std::vector<bool>& is_free) {
  std::vector<bool> is_visited(visited_.size());
  for (const auto& [layer, stops] : sketch) {
    const Day day = setting_.layers()[layer].day;
    for (int last = setting_.depot(); const SketchedStop stop : stops) {
      is_visited[cell(day, stop.customer)] = true;
      if (last != setting_.depot() && !is_free[last] && !is_free[stop.customer])
        Gecode::rel(*this, next_[cell(day, last)], Gecode::IRT_EQ, stop.customer);
      last = stop.customer;
    }
  }
  for (int own = 0; own < visited_.size(); ++own) {
    if (!is_free[own % setting_.customers()])
      Gecode::rel(*this, visited_[own], Gecode::IRT_EQ, is_visited[own] ? 1 : 0);
  }
}

/// Going home comes last, since it also takes another way out.
int RoutingSpace::nearest_successor(const Gecode::IntVar& next, int cell) const {
  const int from = cell % setting_.customers();
  std::pair<double, int> best{infinity, next.max()};
  for (Gecode::IntVarValues value(next); value() && value.val() != setting_.depot(); ++value)
    best = std::min(best, {setting_.problem()
                               .travel()
                               .leg(setting_.client(from).place, setting_.client(value.val()).place)
                               .distance.value(),
                           value.val()});
  return best.second;
}

void RoutingSpace::add_branching(unsigned seed) {
  const int first = cell(only_day_.value_or(0), 0);
  const int count = only_day_ ? setting_.customers() : next_.size();
  const auto nearest = [first](const Gecode::Space& home, const Gecode::IntVar& next, int index) {
    return static_cast<const RoutingSpace&>(home).nearest_successor(next, first + index);
  };
  // Gecode's own random choice of a variable never frees its generator.
  const auto luck = [seed](const Gecode::Space& /*home*/, const auto& /*variable*/, int index) {
    return Random((std::uint64_t{seed} << 32) + index).unit();
  };
  Gecode::branch(*this, visited_.slice(first, 1, count), Gecode::BOOL_VAR_MERIT_MAX(luck), Gecode::BOOL_VAL_MIN());
  Gecode::branch(*this, next_.slice(first, 1, count),
                 Gecode::tiebreak(Gecode::INT_VAR_AFC_SIZE_MAX(0.99), Gecode::INT_VAR_MERIT_MAX(luck)),
                 Gecode::INT_VAL(nearest));
  Gecode::branch(*this, decisions_, Gecode::BOOL_VAR_AFC_MAX(), Gecode::BOOL_VAL_MIN());
  Gecode::branch(*this, previous_.slice(first, 1, count) + layers_.slice(first, 1, count), Gecode::INT_VAR_NONE(),
                 Gecode::INT_VAL_MIN());
}

Sketch RoutingSpace::sketch() const {
  Sketch sketch;
  for (Day day = 0; day < setting_.days(); ++day) {
    for (int first = 0; first < setting_.customers(); ++first) {
      if (previous_[cell(day, first)].val() != setting_.depot()) continue;
      SketchedRoute& route =
          sketch.emplace_back(SketchedRoute{setting_.first_layer(day) + layers_[cell(day, first)].val(), {}});
      for (int site = first; site != setting_.depot(); site = next_[cell(day, site)].val())
        route.stops.push_back({site, times_.back(starts_[cell(day, site)].min())});
    }
  }
  return sketch;
}

bool has_cp() { return true; }

Proof solve_cp(const Problem& problem, std::span<const Access> access, const Options& options) {
  const Setting setting(problem, access, Setting::needs_names(problem));
  return Searcher(setting, options).run();
}

}  // namespace rondo::compact
