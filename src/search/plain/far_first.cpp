#include "search/plain/far_first.hpp"

#include <algorithm>
#include <deque>

#include "search/coupling/constraints.hpp"

namespace rondo::search {
namespace {

/// Each unit by which a neighbour is farther from the depot counts as so much less of the way to it.
constexpr double outward_pull = 0.5;
/// When no neighbour fits, so many of the customers that are about as far from the depot are tried.
constexpr int most_strangers = 4000;

class FarFirst {
 public:
  explicit FarFirst(const Instance& instance)
      : instance_(instance),
        shift_(instance.groups().front().shifts.on(0)),
        ways_(instance.customers()),
        is_waiting_(instance.customers()) {
    for (const int customer : instance.servable()) {
      ways_[customer] = instance.hop(shift_.start, instance.client(customer).place, 0, shift_.pace);
      is_waiting_[customer] = instance.client(customer).required;
      if (is_waiting_[customer]) order_.push_back(customer);
    }
    std::ranges::stable_sort(order_, std::greater{}, [&](int customer) { return way(customer); });
  }

  std::vector<StoredRoute> run() {
    std::vector<StoredRoute> routes;
    for (const int first : order_) {
      if (!is_waiting_[first] || std::ssize(routes) == instance_.groups().front().count) continue;
      load_ = {};
      duration_ = 0;
      add({.customer = first, .minutes = 2 * ways_[first].time});
      for (Link next = next_link(way(first)); next.customer >= 0; next = next_link(way(first))) add(next);
      routes.emplace_back().visits.assign(route_.begin(), route_.end());
      route_.clear();
    }
    return routes;
  }

 private:
  /// A customer who could follow one end of the route, and the driving that this adds.
  struct Link {
    double key = infinity;
    int end = -1;
    int customer = -1;
    double minutes = 0;
  };

  double way(int customer) const { return ways_[customer].distance; }
  const Task& task(int customer) const { return instance_.client(customer).tasks.on(0); }
  double service(int customer) const { return task(customer).windows.front().duration * shift_.service_factor; }
  double capacity(int unit) const { return shift_.rules.get<Capacity>().most(unit); }

  void add(const Link& link) {
    route_.insert(!route_.empty() && route_.front().customer == link.end ? route_.begin() : route_.end(),
                  {link.customer});
    is_waiting_[link.customer] = false;
    duration_ += link.minutes + service(link.customer);
    for (int unit = 0; unit < instance_.load_units(); ++unit) load_[unit] += task(link.customer).demand[unit];
  }

  /// A stranger is worth a leg that is as large a share of the route's reach as the route has room.
  Link next_link(double reach) const {
    const std::array ends{route_.front().customer, route_.back().customer};
    Link best;
    for (const int end : ends) {
      for (const int neighbour : instance_.neighbours(end)) try_link(end, neighbour, outward_pull, best);
    }
    if (best.customer >= 0) return best;
    double used = duration_ / shift_.max_duration;
    for (int unit = 0; unit < instance_.load_units(); ++unit) used = std::max(used, load_[unit] / capacity(unit));
    best.key = (1 - used) * reach;
    for (const int end : ends) {
      const auto own =
          std::ranges::lower_bound(order_, way(end), std::greater{}, [&](int other) { return way(other); });
      try_strangers(end, std::ranges::subrange(own, order_.end()), best);
      try_strangers(end, std::ranges::subrange(std::make_reverse_iterator(own), order_.rend()), best);
    }
    return best;
  }

  /// No leg is shorter than the difference between its ends' ways from the depot.
  void try_strangers(int end, const auto& customers, Link& best) const {
    for (int tried = 0; const int customer : customers) {
      if (std::abs(way(customer) - way(end)) >= best.key || tried++ == most_strangers) return;
      try_link(end, customer, 0, best);
    }
  }

  void try_link(int end, int customer, double pull, Link& best) const {
    if (!is_waiting_[customer]) return;
    const Hop leg = instance_.hop(instance_.client(end).place, instance_.client(customer).place, 0, shift_.pace);
    const Link link{leg.distance + pull * (way(end) - way(customer)), end, customer,
                    leg.time + ways_[customer].time - ways_[end].time};
    if (link.key >= best.key || duration_ + link.minutes + service(customer) > shift_.max_duration) return;
    for (int unit = 0; unit < instance_.load_units(); ++unit) {
      if (load_[unit] + task(customer).demand[unit] > capacity(unit)) return;
    }
    best = link;
  }

  const Instance& instance_;
  const Duty& shift_;
  std::vector<Hop> ways_;
  std::vector<bool> is_waiting_;
  /// The farthest customer comes first.
  std::vector<int> order_;
  /// These describe the route that is being filled.
  std::deque<Visit> route_;
  Loads load_{};
  double duration_ = 0;
};

}  // namespace

bool suits_far_first(const Instance& instance) {
  const Shift& shift = instance.groups().front().shifts.on(0);
  return instance.days() == 1 && instance.groups().size() == 1 && !instance.has_windows() && !instance.has_trips() &&
         traits_of(instance).reversible && shift.start == shift.end && shift.start != nowhere;
}

std::vector<StoredRoute> far_first_routes(const Instance& instance) { return FarFirst(instance).run(); }

}  // namespace rondo::search
