#include "search/neighbours.hpp"

#include <algorithm>
#include <nanoflann.hpp>

namespace rondo::search {
namespace {

/// Lists get shorter on large problems, where building them would otherwise delay the first plan.
std::size_t list_width(std::size_t customers) {
  return std::min(customers, std::clamp<std::size_t>(1'000'000 / (customers + 1), 20, 100));
}

/// Two customers whose windows are hours apart cannot take each other's place, however close they are.
void put_timely_first(const Problem& problem, std::span<int> list) {
  constexpr double drive_per_minute_apart = 0.3;
  const auto hours = [&](int customer) {
    const std::vector<Window>& windows = problem.customers()[customer].terms.usual().windows;
    return windows.size() == 1 ? windows.front() : Window{};
  };
  const Window own = hours(list.front());
  if (own.from == Minutes(0) && own.to == Minutes::unlimited()) return;
  std::vector<std::pair<double, int>> ranked;
  for (const int other : list.subspan(1)) {
    const Minutes apart = std::max({Minutes(0), own.from - hours(other).to, hours(other).from - own.to});
    const Leg leg = problem.travel().leg(problem.customer_place(list.front()), problem.customer_place(other));
    ranked.emplace_back(leg.time.value() + drive_per_minute_apart * apart.value(), other);
  }
  std::ranges::sort(ranked);
  std::ranges::transform(ranked, list.begin() + 1, &std::pair<double, int>::second);
}

/// The view of the customers that nanoflann asks for.
struct Cloud {
  std::vector<std::array<double, 3>> points;

  std::size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(std::size_t index, std::size_t axis) const { return points[index][axis]; }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

}  // namespace

Neighbours::Neighbours(const Problem& problem, std::span<const int> candidates)
    : width_(list_width(candidates.size())), lists_(problem.customers().size() * width_) {
  if (candidates.empty()) return;
  if (problem.travel().settings().metric == Metric::matrix) {
    from_matrix(problem, candidates);
  } else {
    from_positions(problem, candidates);
  }
  // Among jobs at one address the customer itself may come later, or be crowded out.
  for (const int customer : candidates) {
    const std::span list = std::span(lists_).subspan(customer * width_, width_);
    *std::find(list.begin(), list.end() - 1, customer) = list.front();
    list.front() = customer;
    put_timely_first(problem, list);
  }
}

void Neighbours::from_matrix(const Problem& problem, std::span<const int> candidates) {
  const Travel& travel = problem.travel();
  std::vector<std::pair<Distance, int>> others(candidates.size());
  for (const int customer : candidates) {
    const Place here = problem.customer_place(customer);
    std::ranges::transform(candidates, others.begin(), [&](int other) {
      const Place there = problem.customer_place(other);
      const Distance nearer_way = std::min(travel.leg(here, there).distance, travel.leg(there, here).distance);
      return std::pair(other == customer ? Distance(0) : nearer_way, other);
    });
    std::ranges::partial_sort(others, others.begin() + static_cast<int>(width_));
    for (std::size_t rank = 0; rank < width_; ++rank) lists_[customer * width_ + rank] = others[rank].second;
  }
}

void Neighbours::from_positions(const Problem& problem, std::span<const int> candidates) {
  Cloud cloud;
  for (const int customer : candidates)
    cloud.points.push_back(problem.travel().position(problem.customer_place(customer)));
  using Squared = nanoflann::L2_Simple_Adaptor<double, Cloud>;
  const nanoflann::KDTreeSingleIndexAdaptor<Squared, Cloud, 3, std::uint32_t> tree(3, cloud);

  std::vector<std::uint32_t> found(width_);
  std::vector<double> squares(width_);
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    // A crowd at one address shares its list: the tree cannot prune among equal distances.
    if (index == 0 || cloud.points[index] != cloud.points[index - 1]) {
      tree.knnSearch(cloud.points[index].data(), width_, found.data(), squares.data());
    }
    for (std::size_t rank = 0; rank < width_; ++rank)
      lists_[candidates[index] * width_ + rank] = candidates[found[rank]];
  }
}

}  // namespace rondo::search
