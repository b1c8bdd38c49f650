#include "compact/cp/search.hpp"

#include <gecode/search.hh>
#include <memory>
#include <numeric>

#include "base/parallel.hpp"
#include "base/random.hpp"
#include "compact/cp/routing_space.hpp"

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
  Brake(const Deadline& deadline, const Incumbent& incumbent, unsigned long failures)
      : deadline_(deadline), incumbent_(incumbent), failures_(failures) {}

  bool stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options& /*options*/) override {
    // Solutions that cannot be realised do not fail.
    return statistics.fail > failures_ || statistics.node > 100 * failures_ || deadline_.passed() ||
           incumbent_.is_settled();
  }

 private:
  const Deadline& deadline_;
  const Incumbent& incumbent_;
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
  Searcher(const Instance& instance, const Options& options)
      : instance_(instance), options_(options), incumbent_(options), floors_(instance.days()) {
    if (options.start_cost) best_ = sequences_of(instance, options.start);
  }

  Proof run() && {
    incumbent_.raise(instance_.simple_bound());
    const Deadline soon = options_.deadline.part(bounding_share);
    in_parallel(instance_.days(), options_.threads, [&](Day day) { bound_day(day, soon); });
    in_parallel(options_.threads, options_.threads, [&](int thread) { work(thread); });
    return std::move(incumbent_).proof("constraint programming");
  }

 private:
  bool is_over() const { return is_exhausted_ || incumbent_.is_settled() || options_.deadline.passed(); }

  void bound_day(Day day, const Deadline& deadline) {
    if (deadline.passed() || instance_.days() == 1) return;
    RoutingSpace space(instance_, incumbent_, day);
    space.add_branching(0);
    double least = infinity;
    if (explore(space, Brake(deadline, incumbent_, failures_of_a_day),
                [&](const RoutingSpace& found) { least = found.least_cost(); }))
      floors_[day] = least;
  }

  /// Only the first thread searches the whole tree once there is a plan.
  void work(int thread) {
    if (is_over()) return;
    RoutingSpace root(instance_, incumbent_);
    for (Day day = 0; day < instance_.days(); ++day) root.set_least_cost(day, floors_[day]);
    Random random(options_.seed + thread);
    int free_customers = 3;
    for (unsigned long failures = first_failures; !is_over(); failures *= 2) {
      if (thread == 0 || !best()) {
        if (search(root, nullptr, failures, random)) conclude();
      }
      for (unsigned long spent = 0; spent < failures / 2 && !is_over() && best();
           spent += failures_of_a_neighbourhood) {
        const std::vector<bool> is_free = neighbourhood(free_customers, random);
        const bool is_easy = search(root, &is_free, failures_of_a_neighbourhood, random);
        free_customers = std::max(2, std::min(free_customers + (is_easy ? 1 : -1), instance_.customers()));
      }
    }
  }

  /// A customer and its nearest, give or take.
  std::vector<bool> neighbourhood(int size, Random& random) const {
    const Place centre = instance_.client(random.below(instance_.customers())).place;
    const double noise = 10 * random.unit() * random.unit();
    std::vector<std::pair<double, int>> ranked(instance_.customers());
    for (int customer = 0; customer < instance_.customers(); ++customer)
      ranked[customer] = {instance_.problem().travel().leg(centre, instance_.client(customer).place).distance.value() *
                              (1 + noise * random.unit()),
                          customer};
    std::ranges::sort(ranked);
    std::vector<bool> is_free(ranked.size());
    for (int rank = 0; rank < std::min(size, instance_.customers()); ++rank) is_free[ranked[rank].second] = true;
    return is_free;
  }

  /// Returns whether it has seen all better plans.
  bool search(RoutingSpace& root, const std::vector<bool>* is_free, unsigned long failures, Random& random) {
    root.beat_cutoff();
    if (root.status() == Gecode::SS_FAILED) {
      conclude();
      return true;
    }
    incumbent_.raise(root.least_cost());
    const SpacePtr space(static_cast<RoutingSpace*>(root.clone()));
    if (is_free != nullptr) space->keep(best().value(), *is_free);
    space->add_branching(static_cast<unsigned>(random.bits()));
    return explore(*space, Brake(options_.deadline, incumbent_, failures), [&](const RoutingSpace& found) {
      RouteSequences sequences = found.sequences();
      std::optional<Realised> plan = realise(instance_, sequences);
      const std::scoped_lock lock(mutex_);
      if (!found.shows_time_choices()) doubt_ = std::min(doubt_, found.least_cost());
      if (offer(incumbent_, std::move(plan))) best_ = std::move(sequences);
    });
  }

  /// Ends the run once every solution below the cutoff has been seen.
  void conclude() {
    const std::scoped_lock lock(mutex_);
    incumbent_.raise(doubt_);
    is_exhausted_ = true;
  }

  std::optional<RouteSequences> best() {
    const std::scoped_lock lock(mutex_);
    return best_;
  }

  const Instance& instance_;
  const Options& options_;
  Incumbent incumbent_;
  /// What each day costs at least.
  std::vector<double> floors_;
  std::mutex mutex_;
  std::optional<RouteSequences> best_;
  /// This is the least cost of the solutions that may have a better timetable than the one that was tried.
  double doubt_ = infinity;
  std::atomic<bool> is_exhausted_ = false;
};

}  // namespace

/// A solution of the whole model may be cheaper than its plan, or have none. So only a plan lowers the cutoff.
void RoutingSpace::constrain(const Gecode::Space& last) {
  if (only_day_) Gecode::rel(*this, total_, Gecode::IRT_LE, static_cast<const RoutingSpace&>(last).total_.min());
  beat_cutoff();
}

void RoutingSpace::beat_cutoff() { Gecode::rel(*this, total_, Gecode::IRT_LQ, costs_.down(incumbent_.cutoff())); }

void RoutingSpace::set_least_cost(Day day, double cost) {
  Gecode::rel(*this, day_costs_[day], Gecode::IRT_GQ, costs_.down(cost));
}

void RoutingSpace::keep(const RouteSequences& sequences, const std::vector<bool>& is_free) {
  std::vector<bool> is_visited(visited_.size());
  for (const auto& [layer, stops] : sequences) {
    const Day day = instance_.layers()[layer].day;
    for (int last = instance_.depot(); const SequencedStop stop : stops) {
      is_visited[cell(day, stop.customer)] = true;
      if (last != instance_.depot() && !is_free[last] && !is_free[stop.customer])
        Gecode::rel(*this, next_[cell(day, last)], Gecode::IRT_EQ, stop.customer);
      last = stop.customer;
    }
  }
  for (int own = 0; own < visited_.size(); ++own) {
    if (!is_free[own % instance_.customers()])
      Gecode::rel(*this, visited_[own], Gecode::IRT_EQ, is_visited[own] ? 1 : 0);
  }
}

/// Going home comes last, since it also takes another way out.
int RoutingSpace::nearest_successor(const Gecode::IntVar& next, int cell) const {
  const int from = cell % instance_.customers();
  std::pair<double, int> best{infinity, next.max()};
  for (Gecode::IntVarValues value(next); value() && value.val() != instance_.depot(); ++value)
    best = std::min(best, {instance_.problem()
                               .travel()
                               .leg(instance_.client(from).place, instance_.client(value.val()).place)
                               .distance.value(),
                           value.val()});
  return best.second;
}

void RoutingSpace::add_branching(unsigned seed) {
  const int first = cell(only_day_.value_or(0), 0);
  const int count = only_day_ ? instance_.customers() : next_.size();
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

RouteSequences RoutingSpace::sequences() const {
  RouteSequences sequences;
  for (Day day = 0; day < instance_.days(); ++day) {
    for (int first = 0; first < instance_.customers(); ++first) {
      if (previous_[cell(day, first)].val() != instance_.depot()) continue;
      RouteSequence& route =
          sequences.emplace_back(RouteSequence{instance_.first_layer(day) + layers_[cell(day, first)].val(), {}});
      for (int site = first; site != instance_.depot(); site = next_[cell(day, site)].val())
        route.stops.push_back({site, times_.back(starts_[cell(day, site)].min())});
    }
  }
  return sequences;
}

bool RoutingSpace::shows_time_choices() const {
  const auto shows = [&](Minutes gap) { return times_.down(gap.value()) >= 2; };
  for (int customer = 0; customer < instance_.customers(); ++customer) {
    const Client& client = instance_.client(customer);
    if (client.source->time_spread > Minutes(0) && !shows(client.source->time_spread)) return false;
    for (const Call& call : client.calls) {
      for (std::size_t next = 1; next < call.windows.size(); ++next) {
        if (!shows(call.windows[next].from - call.windows[next - 1].to)) return false;
      }
    }
  }
  return true;
}

bool has_cp() { return true; }

Proof solve_cp(const Problem& problem, std::span<const Access> access, const Options& options) {
  const Instance instance(problem, access, Instance::needs_names(problem));
  return Searcher(instance, options).run();
}

}  // namespace rondo::compact
