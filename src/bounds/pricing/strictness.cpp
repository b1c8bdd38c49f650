#include "bounds/pricing/strictness.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace rondo::bounds {
namespace {

constexpr int first_neighbours = 2;
constexpr int first_memory_size = 5;
constexpr int memory_growth = 2;
constexpr int most_neighbours = std::numeric_limits<Memory>::digits;
/// A cycle weighs as much as its route is driven, divided by its length.
constexpr double least_cycle_weight = 0.01;

/// Turns a stop's share of the clock into its share of its own windows. Narrow ones hold a route to few stops, however
/// long the shift is.
double share_of_windows(const Node& node, double share, double shift) {
  double open = 0;
  for (const Window& window : node.windows) open += window.to.value() - window.from.value();
  return share > 0 ? share / (share + open / shift) : 0;
}

/// Gives the resources that a kind starts with: the one of which a typical stop takes the largest share, and the count
/// of stops if that is needed to end a route.
std::vector<int> first_resources(const Network& network, const Kind& kind) {
  std::vector<int> best{stops};
  double largest = 0;
  for (int resource = clock; resource < std::ssize(kind.limits); ++resource) {
    if (kind.limits[resource] == infinity || kind.limits[resource] <= 0) continue;
    double sum = 0;
    double least = infinity;
    for (int node = 0; node < network.size(); ++node) {
      if (!kind.serves(node)) continue;
      const double share = network.share(kind, resource, node);
      const Node& own = network.node(node);
      sum += own.routes * (resource == clock ? share_of_windows(own, share, kind.limits[clock]) : share);
      least = std::min(least, share);
    }
    if (sum <= largest) continue;
    largest = sum;
    best = {resource};
    if (least < tiny_share && resource != stops) best.push_back(stops);
  }
  // Where a day's work fills the shift, the clock keeps both the limit and the windows.
  if (best.front() == work && kind.limits[clock] <= 1.01 * kind.limits[work]) best.front() = clock;
  return best;
}

}  // namespace

Strictness::Strictness(const Network& network)
    : network_(network),
      memory_size_(first_memory_size),
      neighbours_(network.size()),
      keepers_(network.size()),
      bits_(neighbours_.size() * neighbours_.size()),
      is_near_(bits_.size()),
      near_(network.size()) {
  for (const Kind& kind : network.kinds()) resources_.push_back(first_resources(network, kind));
  for (int node = 0; node < network.size(); ++node) {
    for (const int other : network.nearest(node).first(std::min(first_neighbours, network.size() - 1)))
      remember(node, other);
  }
}

void Strictness::remember(int node, int other) {
  const std::size_t size = neighbours_.size();
  bits_[node * size + other] = static_cast<Memory>(1U << neighbours_[node].size());
  neighbours_[node].push_back(other);
  make_near(node, other);
  for (const int keeper : keepers_[other]) {
    make_near(node, keeper);
    make_near(keeper, node);
  }
  keepers_[other].push_back(node);
}

void Strictness::make_near(int from, int to) {
  if (std::exchange(is_near_[from * neighbours_.size() + to], 1) == 0) near_[from].push_back(to);
}

Memory Strictness::carry(Memory memory, int from, int to) const {
  Memory left = bit(to, from);
  for (; memory != 0; memory &= memory - 1) left |= bit(to, neighbours_[from][std::countr_zero(memory)]);
  return left;
}

bool Strictness::allows(const Route& route) const {
  Memory memory = 0;
  for (std::size_t stop = 1; stop < route.nodes.size(); ++stop) {
    if ((memory & bit(route.nodes[stop - 1], route.nodes[stop])) != 0) return false;
    memory = carry(memory, route.nodes[stop - 1], route.nodes[stop]);
  }
  return std::ranges::all_of(resources_[route.kind], [&](int resource) { return network_.keeps(route, resource); });
}

bool Strictness::forbid_cycles(std::span<const Share> solution) {
  struct Cycle {
    int node;
    std::span<const int> between;
    double weight;
  };
  std::vector<Cycle> cycles;
  for (const auto& [route, times] : solution) {
    for (auto first = route.nodes.begin(); first != route.nodes.end(); ++first) {
      const auto again = std::find(first + 1, route.nodes.end(), *first);
      if (again != route.nodes.end())
        cycles.push_back({*first, {first + 1, again}, times / static_cast<double>(again - first)});
    }
  }
  std::ranges::stable_sort(cycles, std::greater(), &Cycle::weight);
  bool has_changed = false;
  for (const Cycle& cycle : cycles) {
    const auto forgets = [&](int node) { return bit(node, cycle.node) == 0; };
    const auto is_full = [&](int node) { return forgets(node) && std::ssize(neighbours_[node]) >= memory_size_; };
    if (std::ranges::any_of(cycle.between, is_full) || cycle.weight < least_cycle_weight) continue;
    for (const int node : cycle.between) {
      has_changed = has_changed || forgets(node);
      if (forgets(node)) remember(node, cycle.node);
    }
  }
  return has_changed;
}

bool Strictness::enlarge_memories(std::span<const Share> solution) {
  while (memory_size_ < most_neighbours) {
    memory_size_ = std::min(memory_size_ + memory_growth, most_neighbours);
    if (forbid_cycles(solution)) return true;
  }
  return false;
}

/// The stretch is worked out from the clock and the work. It comes after the former, and brings the latter along.
bool Strictness::may_add(int kind, int resource) const {
  const std::vector<int>& held = resources_[kind];
  const auto lacks = [&](int other) { return std::ranges::count(held, other) == 0; };
  if (!lacks(resource) || network_.kinds()[kind].limits[resource] == infinity) return false;
  if (resource == stretch) return !lacks(clock) && held.size() + (lacks(work) ? 1 : 0) < most_resources;
  return held.size() < most_resources;
}

bool Strictness::add_rule(std::span<const Share> solution) {
  std::vector<double> broken(network_.kinds().front().limits.size());
  for (const auto& [route, times] : solution) {
    for (int resource = 0; resource < std::ssize(broken); ++resource) {
      // Rounding in one resource lets a route use a little too much of a related one.
      const double limit = network_.kinds()[route.kind].limits[resource];
      if (may_add(route.kind, resource) && network_.use(route, resource) > limit * (1 + 1e-3))
        broken[resource] += times;
    }
  }
  const int worst = static_cast<int>(std::ranges::max_element(broken) - broken.begin());
  if (broken[worst] == 0) return false;
  for (int kind = 0; kind < std::ssize(resources_); ++kind) {
    if (!may_add(kind, worst)) continue;
    if (worst == stretch && may_add(kind, work)) resources_[kind].push_back(work);
    resources_[kind].push_back(worst);
  }
  return true;
}

}  // namespace rondo::bounds
