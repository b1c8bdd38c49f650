#include "bounds/pricing/detours.hpp"

#include <algorithm>

namespace rondo::bounds {
namespace {

/// A list is made longer than asked, by this share of its node's fresh start, so that it is seldom made again.
constexpr double spare_reach = 1;

}  // namespace

Detours::Detours(const Network& network, const Kind& kind, bool is_forward)
    : network_(network), kind_(kind), is_forward_(is_forward), starts_(network.size()), lists_(network.size()) {
  for (int node = 0; node < network.size(); ++node) {
    for (int home = kind.last_home(); is_home(home); ++home) {
      if (cost(home, node) < starts_[node].cost) starts_[node] = {home, cost(home, node)};
    }
  }
}

double Detours::cost(int from, int to) const {
  return is_forward_ ? network_.cost(kind_, from, to) : network_.cost(kind_, to, from);
}

double Detours::use(int resource, int from, int to) const {
  return is_forward_ ? network_.use(kind_, resource, from, to) : network_.use(kind_, resource, to, from);
}

/// Of the other resources, the clock and the stretch follow the work, and no arc uses less than a start.
double Detours::excess_of(int from, int to) const {
  const auto [home, fresh] = starts_[to];
  const double own = cost(from, to);
  if (own == infinity) return infinity;
  const bool uses_less = use(work, from, to) < use(work, home, to) ||
                         (kind_.limits[distance] < infinity && use(distance, from, to) < use(distance, home, to));
  return uses_less ? -infinity : own - fresh;
}

std::span<const Detour> Detours::below(int from, double excess) {
  auto& [detours, reach] = lists_[from];
  if (excess > reach) {
    reach = std::max(excess, 0.0) + spare_reach * starts_[from].cost;
    detours.clear();
    for (int to = 0; to < network_.size(); ++to) {
      if (to == from || !kind_.serves(to)) continue;
      if (const double own = excess_of(from, to); own < reach) detours.push_back({own, to});
    }
    std::ranges::sort(detours);
  }
  return {detours.begin(), std::ranges::lower_bound(detours, excess, {}, &Detour::excess)};
}

}  // namespace rondo::bounds
