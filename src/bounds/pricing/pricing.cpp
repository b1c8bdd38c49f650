#include "bounds/pricing/pricing.hpp"

#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"

namespace rondo::bounds {
namespace {

/// Each has two sets of labels, which limits the memory.
constexpr int most_workers = 4;
/// A million labels take about 50 MB. A set may have so many, or twice as many if there is one worker.
constexpr std::size_t most_labels = 2'000'000;

constexpr int join_bits = 8;
constexpr int join_buckets = (lane_limit >> join_bits) + 1;

/// Moves the middle towards the direction that had clearly more labels. Their number grows fast with their length.
int balanced(int middle, std::size_t forward, std::size_t backward) {
  const auto is_more = [](std::size_t one, std::size_t other) { return one > other + other / 8; };
  return std::clamp(middle + (is_more(backward, forward) ? 1 : 0) - (is_more(forward, backward) ? 1 : 0), 1,
                    buckets - 1);
}

/// Finds, for each node, the best route whose second half starts there.
class Joiner {
 public:
  Joiner(const Task& task, const Labels& forward, const Labels& backward)
      : task_(task), forward_(forward), backward_(backward), best_(task.network.size() + 1) {
    cheapest_.assign(best_.size() * join_buckets, infinity);
    for (int node = 0; node < task.network.size(); ++node) {
      double* const row = &cheapest_[static_cast<std::size_t>(node) * join_buckets];
      for (const Label& label : backward.at(node)) {
        if (lead_of(label.uses) > backward.reach()) continue;
        double& cell = row[lead_of(label.uses) >> join_bits];
        cell = std::min(cell, label.cost);
      }
      for (int bucket = 1; bucket < join_buckets; ++bucket) row[bucket] = std::min(row[bucket], row[bucket - 1]);
    }
  }

  bool run(std::vector<PricedRoute>& routes) {
    const int last_home = task_.network.kinds()[task_.kind].last_home();
    for (int from = last_home; from < task_.network.size(); ++from) {
      if (task_.deadline.passed()) return false;
      for (const Arc& arc : forward_.arcs(from)) join(from, arc);
    }
    for (int home = last_home; is_home(home); ++home) end_early(home);
    for (const auto& [cost, head, tail] : best_) {
      if (head == nullptr) continue;
      Route route{task_.kind, {}};
      route.start = forward_.trace(*head, route.nodes);
      std::ranges::reverse(route.nodes);
      route.end = backward_.trace(*tail, route.nodes);
      routes.push_back({std::move(route), cost});
    }
    return true;
  }

 private:
  struct Pair {
    double cost = 0;
    const Label* head = nullptr;
    const Label* tail = nullptr;
  };

  /// Finds the routes that come home before the middle.
  void end_early(int home) {
    for (const Arc& arc : backward_.arcs(home)) {
      for (const Label& label : forward_.at(arc.to)) {
        if (label.cost + arc.cost >= best_[arc.to].cost) break;
        if (fits(label.uses + arc.uses)) best_[arc.to] = {label.cost + arc.cost, &label, backward_.at(home).data()};
      }
    }
  }

  void join(int from, const Arc& arc) {
    const std::span<const Label> tails = backward_.at(arc.to);
    if (tails.empty()) return;
    Pair& best = best_[arc.to];
    const Memory forbidden = arc.is_near ? task_.strictness.bit(from, arc.to) : 0;
    for (const Label& head : forward_.at(from)) {
      const double cost = head.cost + arc.cost;
      if (cost + tails.front().cost >= best.cost) return;
      const Uses uses = head.uses + arc.uses;
      if (!fits(uses) || lead_of(uses) <= forward_.reach() || (head.is_shadowed && !arc.is_near)) continue;
      const int bucket = (lane_limit - lead_of(uses)) >> join_bits;
      if (cost + cheapest_[arc.to * join_buckets + bucket] >= best.cost || (head.memory & forbidden) != 0) continue;
      const Memory memory = is_home(from) ? 0 : task_.strictness.carry(head.memory, from, arc.to);
      for (const Label& tail : tails) {
        if (cost + tail.cost >= best.cost) break;
        if (fits(uses + tail.uses) && (memory & tail.memory) == 0) best = {cost + tail.cost, &head, &tail};
      }
    }
  }

  const Task& task_;
  const Labels& forward_;
  const Labels& backward_;
  std::vector<Pair> best_;
  /// For each node and bucket of the leading resource, this is the cheapest backward label that uses no more.
  std::vector<double> cheapest_;
};

}  // namespace

Pricing::Pricing(const Network& network, const Strictness& strictness, int threads)
    : network_(network),
      strictness_(strictness),
      workers_(std::min({static_cast<int>(network.kinds().size()), threads, most_workers})),
      threads_each_(threads / static_cast<int>(workers_.size())),
      middles_(network.kinds().size(), buckets / 2),
      shortlist_(network.size()) {
  for (const Kind& kind : network.kinds())
    detours_.push_back({Detours(network, kind, true), Detours(network, kind, false)});
  for (int node = 0; node < network.size(); ++node) {
    for (const int other : network.nearest(node)) add_to_shortlist(node, other);
  }
}

void Pricing::add_to_shortlist(int one, int other) {
  if (is_home(one) || is_home(other) || std::ranges::count(shortlist_[one], other) > 0) return;
  shortlist_[one].push_back(other);
  shortlist_[other].push_back(one);
}

std::optional<std::vector<PricedRoute>> Pricing::run(const Prizes& prizes, Effort effort, const Deadline& deadline) {
  std::vector<std::vector<PricedRoute>> by_kind(network_.kinds().size());
  std::atomic<int> next = 0;
  std::atomic<bool> has_failed = false;
  const int workers = static_cast<int>(workers_.size());
  in_parallel(workers, workers, [&](int worker) {
    std::array<Labels, 2>& labels = workers_[worker];
    for (int kind = next++; kind < std::ssize(by_kind) && !has_failed; kind = next++) {
      const Task task{
          network_,       strictness_, prizes, shortlist_, kind, effort, most_labels * (workers == 1 ? 2 : 1),
          middles_[kind], deadline};
      in_parallel(2, threads_each_, [&](int side) {
        if (!has_failed && !labels[side].fill(task, detours_[kind][side])) has_failed = true;
      });
      if (!has_failed && !Joiner(task, labels[0], labels[1]).run(by_kind[kind])) has_failed = true;

      middles_[kind] = balanced(task.middle, labels[0].size(), labels[1].size());
    }
  });
  if (has_failed) return std::nullopt;
  std::vector<PricedRoute> routes;
  for (std::vector<PricedRoute>& own : by_kind) std::ranges::move(own, std::back_inserter(routes));
  for (const PricedRoute& priced : takes_all_arcs(effort) ? routes : std::span<const PricedRoute>())
    for_each_arc(priced.route, [&](int from, int to) { add_to_shortlist(from, to); });
  std::ranges::stable_sort(routes, {}, &PricedRoute::reduced_cost);
  return routes;
}

}  // namespace rondo::bounds
