#include "search/plain/plain_chain.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace rondo::search {
namespace {

constexpr int back = Rings::back;
constexpr int ahead = Rings::ahead;

/// A batch has so many sites, and at least one for so many routes, since it looks at each route once.
constexpr int usual_batch = 64;
constexpr int routes_per_batch_site = 8;
constexpr std::size_t most_passing_routes = 16;
/// They are tried for a site whose best detour is so many times as long as the leg to its third neighbour.
constexpr float far_detour = 3;

constexpr double mean_cut = 10;
constexpr int longest_cut = 10;
constexpr int least_longest_cut = 3;
/// How often a run of stops in the middle of a string stays, and the chance that it ends at each stop.
constexpr double keep_rate = 0.5;
constexpr double keep_end_rate = 0.1;
/// One neighbour in so many is overlooked.
constexpr int blink_interval = 100;
/// By a draw from 0 to 1, the heaviest, the farthest or the nearest site goes back first, or else any.
constexpr double heaviest_until = 0.36;
constexpr double farthest_until = 0.54;
constexpr double nearest_until = 0.63;

/// The quantiles of the exponential distribution, which spare a logarithm for each move.
const auto thresholds = [] {
  constexpr int count = 2048;
  std::array<float, count> table{};
  for (int index = 0; index < count; ++index) table[index] = -std::log((static_cast<float>(index) + 0.5F) / count);
  return table;
}();

}  // namespace

void PlainChain::assign(std::span<const Atlas::Path> paths) {
  rings_.assign(paths);
  sites_.clear();
  for (int site = 0; site < atlas_.size(); ++site) {
    if (rings_[site].route != Rings::outside) sites_.push_back(site);
  }
  next_site_ = random_.below(std::ssize(sites_));
}

int PlainChain::walk(std::int64_t most_steps, float temperature) {
  temperature_ = temperature;
  const std::int64_t size = std::max(usual_batch, rings_.end_of_routes() / routes_per_batch_site);
  const std::span rest = std::span(sites_).subspan(next_site_);
  const std::span batch = rest.first(std::min({size, most_steps, std::ssize(rest)}));
  next_site_ = (next_site_ + batch.size()) % sites_.size();
  for (const int site : batch) {
    exchange_legs(site, back);
    exchange_legs(site, ahead);
  }
  find_passing_routes(random_.pick(batch));
  for (std::size_t step = 0; step < batch.size(); ++step) ruin_and_recreate(random_.pick(batch));
  return static_cast<int>(batch.size());
}

float PlainChain::draw_threshold() { return temperature_ * random_.pick(thresholds); }

/// Joins the site to a neighbour instead of the node on this side, by 2-opt or by a swap of tails. A move that gains
/// has a new leg that is shorter than the old one beside it, so only those are tried.
void PlainChain::exchange_legs(int site, int side) {
  const Rings::Node& node = rings_[site];
  const float threshold = draw_threshold();
  for (const auto [other, length] : atlas_[site].near) {
    const float gain = node.leg[side] - length;
    if (gain + threshold <= 0) return;
    const Rings::Node& neighbour = rings_[other];
    if (neighbour.route == Rings::outside || other == node.next[back] || other == node.next[ahead]) continue;
    for (const int other_side : {back, ahead}) {
      if (neighbour.route == node.route && other_side != side) continue;
      const float detour =
          rings_.length(node.next[side], neighbour.next[other_side]) - neighbour.leg[other_side] - gain;
      if (detour >= threshold) continue;
      if (neighbour.route != node.route) {
        if (swap_tails(site, side, other, other_side)) return;
      } else if (detour <= rings_.room(node.route).span) {
        return rings_.reverse(site, other, side);
      }
    }
  }
}

/// Cuts the legs on these sides, and joins the two sites, and the two nodes beyond them, if both new routes fit.
bool PlainChain::swap_tails(int site, int side, int other, int other_side) {
  struct End {
    int node;
    int side;
  };
  const std::array<std::array<End, 2>, 2> joints{
      {{{{site, 1 - side}, {other, 1 - other_side}}},
       {{{rings_[site].next[side], side}, {rings_[other].next[other_side], other_side}}}}};
  for (const auto& [first, second] : joints) {
    const Rings::Room head = rings_.part(first.node, first.side);
    const Rings::Room tail = rings_.part(second.node, second.side);
    if (head.load + tail.load > atlas_.capacity() ||
        head.span + rings_.length(first.node, second.node) + tail.span > atlas_.longest())
      return false;
  }
  for (auto* path = paths_.begin(); const auto& [first, second] : joints) {
    path->clear();
    rings_.trace(first.node, first.side, *path);
    std::ranges::reverse(*path);
    rings_.trace(second.node, second.side, *path++);
  }
  const int other_route = rings_[other].route;
  rings_.relink(rings_[site].route, paths_.front());
  rings_.relink(other_route, paths_.back());
  return true;
}

void PlainChain::ruin_and_recreate(int seed) {
  allowance_ = draw_threshold();
  removals_.clear();
  returns_.clear();
  cut_strings(seed);
  sort_removed();
  // With rounded lengths, a removal can make a route longer.
  const auto fits = [&](int route) { return rings_.room(route).span >= 0; };
  if (!std::ranges::all_of(waiting_, [&](const auto& entry) { return insert(entry.second); }) ||
      !std::ranges::all_of(cut_routes_, fits))
    return undo();
  for (const int route : cut_routes_) rings_.touch(route);
  for (const Removal& removal : removals_) rings_.touch(rings_[removal.site].route);
}

void PlainChain::cut_strings(int seed) {
  const int longest = std::clamp(rings_.size(rings_[seed].route), least_longest_cut, longest_cut);
  const std::size_t strings = 1 + static_cast<int>(random_.unit() * (4 * mean_cut / (1 + longest) - 1));
  cut_routes_.clear();
  for (const int customer : atlas_.neighbours(seed)) {
    const int site = atlas_.site_of(customer);
    const int route = rings_[site].route;
    if (route == Rings::outside || std::ranges::find(cut_routes_, route) != cut_routes_.end()) continue;
    cut_routes_.push_back(route);
    cut_string(site, std::min(longest, rings_.size(route)));
    if (rings_.size(route) == 0) {
      allowance_ += atlas_.charge();
      idle_.push_back(route);
    }
    if (cut_routes_.size() == strings) break;
  }
  seams_.clear();
  for (const auto& [site, after, legs] : removals_) {
    if (rings_[after].route != Rings::outside && (seams_.empty() || seams_.back() != after)) seams_.push_back(after);
  }
}

void PlainChain::cut_string(int site, int longest) {
  const int size = rings_.size(rings_[site].route);
  const int length = random_.between(1, longest);
  int kept = 0;
  if (length > 1 && length < size && random_.chance(keep_rate))
    kept = std::min(size - length, 1 + static_cast<int>(random_.pick(thresholds) / keep_end_rate));
  const int side = random_.below(2);
  for (int left = random_.below(length + kept); left > 0 && rings_.is_site(rings_[site].next[1 - side]); --left)
    site = rings_[site].next[1 - side];
  const int front = kept > 0 ? random_.between(1, length - 1) : length;
  for (int index = 0; index < length + kept && rings_.is_site(site); ++index) {
    const int here = std::exchange(site, rings_[site].next[side]);
    if (index < front || index >= front + kept) remove(here);
  }
}

void PlainChain::remove(int site) {
  const Rings::Node& node = rings_[site];
  const float bridge = rings_.length(node.next[back], node.next[ahead]);
  removals_.push_back({site, node.next[back], node.leg});
  allowance_ += double{node.leg[back]} + node.leg[ahead] - bridge;
  rings_.take(site, bridge);
}

void PlainChain::sort_removed() {
  waiting_.clear();
  const double draw = random_.unit();
  const auto key = [&](const Atlas::Site& site) {
    if (draw < heaviest_until) return static_cast<float>(-site.load);
    return draw < farthest_until ? -site.way_home : site.way_home;
  };
  for (const Removal& removal : removals_) waiting_.emplace_back(key(atlas_[removal.site]), removal.site);
  random_.shuffle(waiting_);
  if (draw < nearest_until) std::ranges::sort(waiting_, {}, &std::pair<float, int>::first);
}

/// Returns false if the site has no place within the allowance.
bool PlainChain::insert(int site) {
  if (allowance_ <= 0) return false;
  const Atlas::Site& own = atlas_[site];
  Gap best = cheapest_beside_neighbours(site);
  if (best.detour >= allowance_) best = {static_cast<float>(allowance_)};
  for (const int after : seams_) try_gap(site, after, best);
  if (best.detour > far_detour * own.near[2].length) {
    for (const auto& [detour, route] : passing_) {
      if (rings_.room(route).load < own.load) continue;
      try_gap(site, rings_.depot(route), best);
      try_gap(site, rings_[rings_.depot(route)].next[back], best);
    }
  }
  if (const float alone = 2 * own.way_home + atlas_.charge(); alone < best.detour) {
    while (!idle_.empty() && rings_.size(idle_.back()) > 0) idle_.pop_back();
    if (!idle_.empty()) best = {alone, rings_.depot(idle_.back())};
  }
  if (best.after < 0) return false;
  const Rings::Node& before = rings_[best.after];
  allowance_ -= best.detour;
  returns_.push_back({site, before.leg[ahead]});
  rings_.put(site, best.after, {rings_.length(best.after, site), rings_.length(site, before.next[ahead])});
  return true;
}

/// No branch depends on the data. The bits of a detour and the number of its node make one key, whose least is taken.
PlainChain::Gap PlainChain::cheapest_beside_neighbours(int site) {
  constexpr int node_bits = 32;
  constexpr std::int32_t barred = std::bit_cast<std::int32_t>(std::numeric_limits<float>::infinity());
  const Atlas::Site& own = atlas_[site];
  const int overlooked = random_.below(blink_interval);
  std::int64_t least = std::int64_t{barred} << node_bits;
  for (int rank = 0; const auto [other, length] : own.near) {
    const Rings::Node& neighbour = rings_[other];
    const Rings::Room& room = rings_.room(neighbour.route);
    const auto most = static_cast<float>(room.span - own.service);
    const int is_full = static_cast<int>(room.load < own.load) | static_cast<int>(rank++ == overlooked);
    for (const int side : {back, ahead}) {
      const float detour = length + atlas_.length(own.spot, rings_[neighbour.next[side]].spot) - neighbour.leg[side];
      const std::int32_t bar = -(is_full | static_cast<int>(detour > most));
      const std::int64_t bits = (std::bit_cast<std::int32_t>(detour) & ~bar) | (barred & bar);
      least = std::min(least, bits << node_bits | (side == ahead ? other : neighbour.next[back]));
    }
  }
  return {std::bit_cast<float>(static_cast<std::int32_t>(least >> node_bits)), static_cast<int>(least)};
}

inline void PlainChain::try_gap(int site, int after, Gap& best) const {
  const Rings::Node& node = rings_[after];
  const Rings::Room& room = rings_.room(node.route);
  if (room.load < atlas_[site].load || rings_.size(node.route) == 0) return;
  const float detour = rings_.length(after, site) + rings_.length(site, node.next[ahead]) - node.leg[ahead];
  if (detour < best.detour && detour + atlas_[site].service <= room.span) best = {detour, after};
}

/// The long legs at the depot pass many sites that are not neighbours of their ends.
void PlainChain::find_passing_routes(int site) {
  const Atlas::Site& own = atlas_[site];
  passing_.clear();
  idle_.clear();
  for (int route = Rings::outside + 1; route < rings_.end_of_routes(); ++route) {
    if (rings_.size(route) == 0) {
      idle_.push_back(route);
    } else if (rings_.room(route).load >= own.load && rings_.room(route).span >= own.service) {
      const Rings::Node& depot = rings_[rings_.depot(route)];
      const auto detour = [&](int side) { return rings_.length(site, depot.next[side]) - depot.leg[side]; };
      passing_.emplace_back(std::min(detour(back), detour(ahead)), route);
    }
  }
  const auto count = static_cast<std::ptrdiff_t>(std::min(passing_.size(), most_passing_routes));
  std::ranges::partial_sort(passing_, passing_.begin() + count);
  passing_.resize(count);
}

void PlainChain::undo() {
  for (; !returns_.empty(); returns_.pop_back()) {
    const auto [site, replaced] = returns_.back();
    const int route = rings_[site].route;
    rings_.take(site, replaced);
    if (rings_.size(route) == 0 && std::ranges::count(idle_, route) == 0) idle_.push_back(route);
  }
  for (; !removals_.empty(); removals_.pop_back()) {
    const auto& [site, after, legs] = removals_.back();
    rings_.put(site, after, legs);
  }
}

}  // namespace rondo::search
