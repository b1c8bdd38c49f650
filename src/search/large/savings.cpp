#include "search/large/savings.hpp"

#include <algorithm>
#include <array>

#include "search/coupling/constraints.hpp"

namespace rondo::search {
namespace {

constexpr int no_customer = -1;
constexpr int further_passes = 2;

class Savings {
 public:
  explicit Savings(const Instance& instance)
      : instance_(instance), shift_(instance.groups().front().shifts.on(0)), ends_(instance.customers()) {
    for (const int customer : instance.servable()) {
      const Client& client = instance.client(customer);
      if (!client.required) continue;
      const Task& task = client.tasks.on(0);
      const Hop way = leg(shift_.start, client.place);
      ends_[customer] = {
          customer, {no_customer, no_customer}, way, 2 * way.time + task.windows.front().duration, task.demand};
    }
  }

  std::vector<StoredRoute> run() {
    std::vector<int> open(instance_.servable().begin(), instance_.servable().end());
    join_neighbours(open, [&](int customer) { return instance_.neighbours(customer); });
    // The ends that are left have few of each other among their neighbours, so they get lists of their own.
    for (int pass = 0; pass < further_passes && !open.empty(); ++pass) {
      const Neighbours near(instance_.problem(), open);
      join_neighbours(open, [&](int customer) { return near.of(customer); });
    }
    std::vector<StoredRoute> routes;
    for (const int first : instance_.servable()) {
      if (!is_end(first) || ends_[first].other < first) continue;
      std::vector<Visit>& visits = routes.emplace_back().visits;
      for (int before = no_customer, here = first; here != no_customer;) {
        visits.push_back({here});
        const auto [one, other] = ends_[here].links;
        before = std::exchange(here, one == before ? other : one);
      }
    }
    std::ranges::stable_sort(routes, std::greater{}, [](const StoredRoute& route) { return route.visits.size(); });
    routes.resize(std::min<std::size_t>(routes.size(), instance_.groups().front().count));
    return routes;
  }

 private:
  /// A customer, and while it is at an end of its route, that route.
  struct End {
    int other = no_customer;
    std::array<int, 2> links{no_customer, no_customer};
    Hop way;
    double duration = 0;
    Load load;
  };
  struct Saving {
    double loss = 0;
    int first = 0;
    int second = 0;
  };

  Hop leg(Place from, Place to) const { return instance_.hop(from, to, 0, shift_.pace); }
  Hop leg_between(int first, int second) const {
    return leg(instance_.client(first).place, instance_.client(second).place);
  }
  bool is_end(int customer) const {
    return ends_[customer].other != no_customer && ends_[customer].links[1] == no_customer;
  }

  /// Leaves only the customers that are still at an end of their routes.
  template <class Near>
  void join_neighbours(std::vector<int>& customers, Near near) {
    std::vector<Saving> savings;
    for (const int first : customers) {
      for (const int second : near(first).subspan(1)) {
        const double loss =
            leg_between(first, second).distance - ends_[first].way.distance - ends_[second].way.distance;
        savings.push_back({loss, first, second});
      }
    }
    std::ranges::stable_sort(savings, {}, &Saving::loss);
    for (const auto& [loss, first, second] : savings) join(first, second);
    std::erase_if(customers, [&](int customer) { return !is_end(customer); });
  }

  void join(int first, int second) {
    if (!is_end(first) || !is_end(second) || ends_[first].other == second) return;
    End& one = ends_[first];
    End& other = ends_[second];
    const double duration =
        one.duration + other.duration + leg_between(first, second).time - one.way.time - other.way.time;
    if (duration > shift_.max_duration) return;
    for (int unit = 0; unit < instance_.load_units(); ++unit) {
      if (one.load[unit] + other.load[unit] > shift_.rules.get<Capacity>().most(unit)) return;
    }
    Load load = one.load;
    std::ranges::transform(load, other.load, load.begin(), std::plus{});
    one.links[one.links[0] == no_customer ? 0 : 1] = second;
    other.links[other.links[0] == no_customer ? 0 : 1] = first;
    for (const auto& [end, opposite] : {std::pair(one.other, other.other), std::pair(other.other, one.other)}) {
      ends_[end].other = opposite;
      ends_[end].duration = duration;
      ends_[end].load = load;
    }
  }

  const Instance& instance_;
  const Duty& shift_;
  std::vector<End> ends_;
};

}  // namespace

bool suits_savings(const Instance& instance) {
  const Shift& shift = instance.groups().front().shifts.on(0);
  return instance.days() == 1 && instance.groups().size() == 1 && !instance.has_windows() && !instance.has_trips() &&
         traits_of(instance).reversible && shift.start == shift.end && shift.start != nowhere;
}

std::vector<StoredRoute> savings_routes(const Instance& instance) { return Savings(instance).run(); }

}  // namespace rondo::search
