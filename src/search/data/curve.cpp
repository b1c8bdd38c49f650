#include "search/data/curve.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rondo::search {
namespace {

constexpr std::uint32_t curve_side = 1 << 20;

std::uint64_t hilbert_index(std::uint32_t x, std::uint32_t y) {
  std::uint64_t index = 0;
  for (std::uint32_t half = curve_side / 2; half > 0; half /= 2) {
    const bool right = (x & half) != 0;
    const bool top = (y & half) != 0;
    index = 4 * index + (right ? (top ? 2 : 3) : (top ? 1 : 0));
    // The curve runs through the two lower quarters mirrored in a diagonal.
    if (!top) std::tie(x, y) = right ? std::pair(~y, ~x) : std::pair(y, x);
  }
  return index;
}

}  // namespace

std::vector<int> along_curve(const Instance& instance) {
  const Problem& problem = instance.problem();
  const auto point_of = [&](int customer) { return problem.customers()[customer].point.value(); };
  Point low{infinity, infinity};
  Point high{-infinity, -infinity};
  for (const int customer : instance.servable()) {
    const Point point = point_of(customer);
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  const double stretch =
      problem.travel().settings().geographic ? std::cos((low.y + high.y) * std::numbers::pi / 360) : 1;
  const double scale = (curve_side - 1) / std::max({stretch * (high.x - low.x), high.y - low.y, 1e-9});
  std::vector<std::pair<std::uint64_t, int>> ranked;
  for (const int customer : instance.servable()) {
    const Point point = point_of(customer);
    ranked.emplace_back(hilbert_index(static_cast<std::uint32_t>(scale * stretch * (point.x - low.x)),
                                      static_cast<std::uint32_t>(scale * (point.y - low.y))),
                        customer);
  }
  std::ranges::sort(ranked);
  std::vector<int> order(ranked.size());
  std::ranges::transform(ranked, order.begin(), &std::pair<std::uint64_t, int>::second);
  return order;
}

double along_line(const Instance& instance, Place first, Place last, Place place) {
  return std::pow(instance.hop(first, place, 0).distance, 2) - std::pow(instance.hop(last, place, 0).distance, 2);
}

}  // namespace rondo::search
