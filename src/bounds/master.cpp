#include "bounds/master.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rondo::bounds {
namespace {

constexpr double negligible = 1e-6;
/// Rounding can have raised a bound by less than this share of its terms.
constexpr double rounding_share = 1e-11;

/// A new route is taken if this share of its nodes is on fewer than so many of the other new ones.
constexpr double fresh_share = 0.3;
constexpr int most_sharing = 8;
constexpr std::size_t routes_per_node = 4;
constexpr std::size_t spare_routes = 200;

/// The dual of a limit moves so many times as fast as that of a usual node.
constexpr double limit_pace = 3;
/// A projection ends within this share of a stride.
constexpr double precision = 1e-3;

/// A visit pays for the leg to its neighbour, and for as much of a round trip as it takes of the route.
double first_dual(const Network& network, int node) {
  double least = infinity;
  for (const Kind& kind : network.kinds()) {
    double alone = infinity;
    for (int home = kind.last_home(); is_home(home); ++home)
      alone = std::min(alone, network.cost(kind, home, node) + network.cost(kind, node, home));
    if (!kind.serves(node) || alone == infinity) continue;
    const int next = network.size() > 1 ? network.nearest(node).front() : first_home;
    double share = 0;
    for (int resource = work; resource < std::ssize(kind.limits); ++resource) {
      share = std::max(share, network.share(kind, resource, node));
    }
    least = std::min({least, alone, share * alone + network.cost(kind, node, next)});
  }
  return std::min(least < infinity ? least : 0, network.node(node).penalty / network.node(node).routes);
}

}  // namespace

Master::Master(const Network& network, const Deadline& deadline)
    : network_(network), deadline_(deadline), cuts_of_(network.size()) {
  for (int node = 0; node < network.size(); ++node) {
    needs_.push_back(network.node(node).routes);
    duals_.push_back(first_dual(network, node));
  }
  for (const std::span<const double> limits : {network.fleets(), network.quotas()})
    std::ranges::transform(limits, std::back_inserter(needs_), std::negate());
  duals_.resize(needs_.size());
  std::vector<double> positive;
  std::ranges::copy_if(duals_, std::back_inserter(positive), [](double dual) { return dual > 0; });
  std::ranges::sort(positive);
  if (!positive.empty()) unit_ = positive[positive.size() / 2];
}

double Master::most_dual(int row) const {
  return row < network_.size() ? network_.node(row).penalty / needs_[row] : infinity;
}

double Master::usual_dual() const {
  return std::max(unit_, std::accumulate(duals_.begin(), duals_.begin() + network_.size(), 0.0) / network_.size());
}

void Master::step(double stride) {
  const double usual = usual_dual();
  std::vector<Axis> axes;
  for (int row = 0; row < std::ssize(needs_); ++row) {
    const double pace = needs_[row] < 0 ? limit_pace : 1;
    const double ease = stride * (duals_[row] + pace * usual) / 2 / std::abs(needs_[row]);
    axes.push_back({duals_[row] + ease * needs_[row], ease, most_dual(row)});
  }
  std::vector<Plane*> planes;
  planes.reserve(routes_.size());
  for (auto& [route, plane] : routes_) planes.push_back(&plane);
  duals_ = project(axes, planes, precision * stride * usual, deadline_);
}

std::vector<Share> Master::solution() const {
  std::vector<Share> shares;
  for (const auto& [route, plane] : routes_) {
    if (plane.push > negligible) shares.push_back({route, plane.push});
  }
  return shares;
}

double Master::shortfall() const {
  std::vector<double> missing = needs_;
  for (const auto& [route, plane] : routes_) {
    for (const auto [row, value] : plane.terms) missing[row] -= value * plane.push;
  }
  double largest = 0;
  for (int row = 0; row < std::ssize(needs_); ++row) {
    if (duals_[row] < most_dual(row)) largest = std::max(largest, missing[row] / std::abs(needs_[row]));
  }
  return largest;
}

Prizes Master::prizes() const {
  Prizes prizes{.first = {duals_.begin(), duals_.begin() + network_.size()},
                .cuts_of = cuts_of_,
                .by_cut = {duals_.begin() + first_cut(), duals_.end()},
                .by_quota = {duals_.begin() + first_quota(), duals_.begin() + first_cut()}};
  for (int node = 0; node < network_.size(); ++node) {
    std::erase_if(prizes.cuts_of[node], [&](int cut) { return prizes.by_cut[cut] == 0; });
    for (const int cut : prizes.cuts_of[node]) prizes.first[node] += prizes.by_cut[cut];
  }
  return prizes;
}

double Master::value_of(std::span<const double> duals) const {
  double value = 0;
  for (std::size_t row = 0; row < needs_.size(); ++row)
    value += duals[row] * (needs_[row] - rounding_share * std::abs(needs_[row]));
  return value;
}

double Master::promise() const { return value_of(duals_); }

/// Pricing ignores the duals of the fleets. They are set so that the best route of each just pays for its days.
double Master::bound(std::span<const PricedRoute> routes) const {
  std::vector<double> duals = duals_;
  const std::span of_fleets = std::span(duals).subspan(network_.size(), network_.fleets().size());
  std::ranges::fill(of_fleets, 0);
  for (const auto& [route, reduced_cost] : routes) {
    const Kind& kind = network_.kinds()[route.kind];
    of_fleets[kind.fleet] = std::max(of_fleets[kind.fleet], -reduced_cost / kind.days);
  }
  return value_of(duals);
}

Plane Master::plane_of(const Route& route) const {
  const Kind& kind = network_.kinds()[route.kind];
  Plane plane{network_.cost(route), {{network_.size() + kind.fleet, -1.0 * kind.days}}};
  for (const int node : route.nodes) plane.terms.push_back({node});
  for (const int home : {route.start, route.end}) {
    if (const std::optional<int>& quota = kind.homes[flipped(home)].quota)
      plane.terms.push_back({first_quota() + *quota, -kind.days / 2.0});
  }
  add_entries(route, 0, plane);
  return plane;
}

/// Counts how often the route enters each cut, from this one on.
void Master::add_entries(const Route& route, int from_cut, Plane& plane) const {
  for_each_arc(route, [&](int from, int to) {
    for (const int cut : is_home(to) ? std::span<const int>() : cuts_of_[to]) {
      if (cut >= from_cut && (is_home(from) || !std::ranges::binary_search(cuts_of_[from], cut)))
        plane.terms.push_back({first_cut() + cut});
    }
  });
  plane.terms = lp::merged(std::move(plane.terms));
}

void Master::add(std::span<const PricedRoute> routes) {
  drop_dear_routes();
  std::vector<int> taken(network_.size());
  std::vector<bool> has_kind(network_.kinds().size());
  for (const auto& [route, reduced_cost] : routes) {
    const auto is_fresh = [&](int node) { return taken[node] < most_sharing; };
    const auto fresh = static_cast<double>(std::ranges::count_if(route.nodes, is_fresh));
    // The best of each kind is always taken, since it decides the bound.
    const bool is_wanted = !has_kind[route.kind] || fresh >= fresh_share * static_cast<double>(route.nodes.size());
    has_kind[route.kind] = true;
    if (!is_wanted || routes_.contains(route)) continue;
    routes_.emplace(route, plane_of(route));
    for (const int node : route.nodes) ++taken[node];
  }
}

void Master::add(std::span<const Cut> cuts) {
  drop_idle_cuts();
  const int known = static_cast<int>(needs_.size()) - first_cut();
  for (int index = known; const Cut& cut : cuts) {
    for (const int node : cut.members) cuts_of_[node].push_back(index);
    needs_.push_back(cut.entries);
    ++index;
  }
  duals_.resize(needs_.size());
  for (auto& [route, plane] : routes_) add_entries(route, known, plane);
}

void Master::drop_idle_cuts() {
  constexpr int dropped = -1;
  std::vector<int> new_rows(needs_.size());
  int kept = 0;
  for (int row = 0; row < std::ssize(new_rows); ++row) {
    new_rows[row] = row < first_cut() || duals_[row] > 0 ? kept++ : dropped;
    if (new_rows[row] == dropped) continue;
    needs_[new_rows[row]] = needs_[row];
    duals_[new_rows[row]] = duals_[row];
  }
  needs_.resize(kept);
  duals_.resize(kept);
  for (std::vector<int>& cuts : cuts_of_) {
    std::erase_if(cuts, [&](int cut) { return new_rows[first_cut() + cut] == dropped; });
    for (int& cut : cuts) cut = new_rows[first_cut() + cut] - first_cut();
  }
  for (auto& [route, plane] : routes_) {
    std::erase_if(plane.terms, [&](lp::Term term) { return new_rows[term.index] == dropped; });
    for (lp::Term& term : plane.terms) term.index = new_rows[term.index];
  }
}

void Master::drop_routes_against(const Strictness& strictness) {
  std::erase_if(routes_, [&](const auto& entry) { return !strictness.allows(entry.first); });
}

void Master::drop_dear_routes() {
  const std::size_t wanted = routes_per_node * network_.size() + spare_routes;
  if (routes_.size() < wanted * 3 / 2) return;
  std::vector<double> slacks;
  slacks.reserve(routes_.size());
  for (const auto& [route, plane] : routes_) slacks.push_back(plane.slack(duals_));
  std::ranges::nth_element(slacks, slacks.begin() + static_cast<std::ptrdiff_t>(wanted));
  std::erase_if(routes_, [&, most = slacks[wanted]](const auto& entry) {
    return entry.second.push == 0 && entry.second.slack(duals_) > most;
  });
}

}  // namespace rondo::bounds
