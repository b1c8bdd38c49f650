#include "bounds/cuts.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace rondo::bounds {
namespace {

constexpr double least_shortfall = 0.05;
constexpr int most_members = 120;
constexpr int most_overlaps = 5;
/// These limit the search for days that patterns can share.
constexpr int most_tries = 300;
constexpr std::size_t most_lists = 24;

/// Looks for one pattern of each list, such that all lie on so few days. Once the tries are used up, it says yes.
bool can_share(std::span<const std::vector<DaySet>* const> lists, const DaySet& taken, std::size_t days, int& tries) {
  if (lists.empty() || --tries < 0) return true;
  const auto is_taken = [&](const DaySet& pattern) { return (pattern & ~taken).none(); };
  if (std::ranges::any_of(*lists.front(), is_taken)) return can_share(lists.subspan(1), taken, days, tries);
  return std::ranges::any_of(*lists.front(), [&](const DaySet& pattern) {
    return (taken | pattern).count() <= days && can_share(lists.subspan(1), taken | pattern, days, tries);
  });
}

/// Gives the least share of a route's resource that a visit takes. Of the work, the trip to the node leaves only a
/// part.
double least_share(const Network& network, int resource, int index) {
  const Node& node = network.node(index);
  double least = 1;
  for (const Kind& kind : network.kinds()) {
    if (!kind.serves(index)) continue;
    const double taken =
        resource == work ? node.service * kind.service_factor : network.use(kind, resource, index, first_home);
    const double room = kind.limits[resource] - (resource == work ? kind.round_trip[index] : 0);
    least = std::min(least, taken == 0 ? 0 : taken < room ? taken / room : 1);
  }
  return least;
}

/// How often a solution visits each node, and drives between each two in either direction.
struct Traffic {
  Traffic(int size, std::span<const Share> solution) : visits(size), ties(size) {
    for (const Share& share : solution) {
      for_each_arc(share.route, [&](int from, int to) {
        if (!is_home(to)) visits[to] += share.times;
        if (is_home(from) || is_home(to)) return;
        ties[from][to] += share.times;
        ties[to][from] += share.times;
      });
    }
  }

  std::vector<double> visits;
  std::vector<std::map<int, double>> ties;
};

}  // namespace

/// The routes that a growing set needs.
class CutFinder::Demand {
 public:
  explicit Demand(CutFinder& finder) : finder_(finder), needed_(finder.filled_.size()) {}

  int add(int index) {
    const Node& node = finder_.network_.node(index);
    if (node.penalty < infinity) return routes_;
    days_ = std::max(days_, node.routes);
    if (node.patterns && lists_.size() < most_lists && !std::ranges::binary_search(lists_, *node.patterns)) {
      lists_.insert(std::ranges::lower_bound(lists_, *node.patterns), *node.patterns);
      days_ = std::max(days_, finder_.fewest_days(lists_));
    }
    routes_ = days_;
    for (std::size_t resource = 0; resource < needed_.size(); ++resource) {
      needed_[resource] += finder_.filled_[resource][index];
      routes_ = std::max(routes_, static_cast<int>(std::ceil(needed_[resource] - 1e-9)));
    }
    return routes_;
  }

 private:
  CutFinder& finder_;
  std::vector<double> needed_;

  std::vector<int> lists_;
  int days_ = 0;
  int routes_ = 0;
};

CutFinder::CutFinder(const Network& network) : network_(network) {
  for (int resource = work; resource < std::ssize(network.kinds().front().limits); ++resource) {
    if (resource == distance) continue;
    std::vector<double>& filled = filled_.emplace_back();
    for (int node = 0; node < network.size(); ++node)
      filled.push_back(network.node(node).routes * least_share(network, resource, node));
  }
}

int CutFinder::fewest_days(const std::vector<int>& lists) {
  const auto [entry, is_new] = known_days_.try_emplace(lists);
  if (!is_new) return entry->second;
  std::vector<const std::vector<DaySet>*> order;
  order.reserve(lists.size());
  for (const int list : lists) order.push_back(&network_.pattern_lists()[list]);
  std::ranges::stable_sort(order, {}, [](const auto* patterns) { return patterns->size(); });
  int days = 1;
  for (const auto* const patterns : order)
    days = std::max(days, static_cast<int>(std::ranges::min(*patterns, {}, &DaySet::count).count()));
  for (int tries = most_tries; !can_share(order, {}, days, tries); tries = most_tries) ++days;
  return entry->second = days;
}

std::vector<Cut> CutFinder::find(std::span<const Share> solution) {
  const Traffic traffic(network_.size(), solution);
  std::set<std::pair<double, Cut>> found;
  for (int seed = 0; seed < network_.size(); ++seed) {
    Demand demand(*this);
    std::vector<int> members;
    std::vector<bool> is_member(network_.size());
    // For each node next to the set, this is by how much it would raise the entries.
    std::map<int, double> rises{{seed, traffic.visits[seed]}};
    double entries = 0;
    std::pair<double, Cut> best{-least_shortfall, {}};
    while (!rises.empty() && std::ssize(members) < most_members) {
      const auto [node, rise] = *std::ranges::min_element(rises, {}, [](const auto& entry) { return entry.second; });
      rises.erase(node);
      members.push_back(node);
      is_member[node] = true;
      entries += rise;
      for (const auto& [other, times] : traffic.ties[node]) {
        if (!is_member[other]) rises.try_emplace(other, traffic.visits[other]).first->second -= times;
      }
      const int needed = demand.add(node);
      if (members.size() > 1 && entries - needed < best.first - 1e-6) best = {entries - needed, {members, needed}};
    }
    std::ranges::sort(best.second.members);
    if (!best.second.members.empty()) found.insert(std::move(best));
  }
  // Sets from neighbouring seeds are much alike, so a node is in few of those that are taken.
  std::vector<Cut> cuts;
  std::vector<int> taken(network_.size());
  for (const auto& [shortfall, cut] : found) {
    const auto is_fresh = [&](int node) { return taken[node] < most_overlaps; };
    if (2 * std::ranges::count_if(cut.members, is_fresh) < std::ssize(cut.members) || std::ranges::count(cuts, cut) > 0)
      continue;
    for (const int node : cut.members) ++taken[node];
    cuts.push_back(cut);
  }
  return cuts;
}

}  // namespace rondo::bounds
