// A set of customers is entered at least as often as its load takes vehicles.
//
// On one day, a customer may stay away. If the last of k vehicles carries r, then leaving out a load of d saves at most
// min(1, d / r) of them, which is the weight of a missing visit.
#include <algorithm>
#include <cmath>
#include <set>

#include "exact/master/separation.hpp"

namespace rondo::exact {
namespace {

constexpr double least_shortfall = 0.04;
constexpr std::size_t largest_set = 60;

using Shortfall = std::pair<double, Constraint>;

/// Grows a set from each customer, always by the one that is tied to it most.
class SetGrower {
 public:
  SetGrower(const Instance& instance, std::span<const Use> uses, Day day, int unit)
      : count_(instance.customers()),
        day_(day),
        ties_(static_cast<std::size_t>(count_) * count_),
        visits_(count_),
        loads_(count_, infinity) {
    for (const Use& use : uses) {
      if (day != any && use.day != day) continue;
      use.route->for_each_leg(instance.depot(), [&](int from, int to) {
        if (to == count_) return;
        visits_[to] += use.value;
        if (from == count_) return;
        ties_[from * count_ + to] += use.value;
        ties_[to * count_ + from] += use.value;
      });
    }
    for (int group = 0; group < std::ssize(instance.groups()); ++group) {
      if (day == any || instance.vehicles(group, day) > 0)
        capacity_ = std::max(capacity_, instance.groups()[group].capacity[unit] + rule_tolerance);
    }
    for (int customer = 0; customer < count_; ++customer) {
      if (day == any) {
        loads_[customer] = instance.client(customer).least_load[unit];
      } else if (visits_[customer] > 0) {
        const double load =
            instance.terms(customer, day).demand[unit] * instance.parts()[instance.first_part(customer, day)].span;
        loads_[customer] = std::min(load, capacity_);
      }
    }
  }

  void add_cuts(std::vector<Shortfall>& cuts) const {
    std::set<std::vector<bool>> known;
    for (int seed = 0; seed < count_ && capacity_ < infinity; ++seed) {
      if (visits_[seed] == 0) continue;
      const std::vector<int> members = grow(seed);
      if (members.empty()) continue;
      CapacityCut cut{day_, std::vector<bool>(count_), std::vector<double>(count_)};
      for (const int member : members) cut.inside[member] = true;
      if (!known.insert(cut.inside).second) continue;
      const auto [vehicles, rest] = need(members);
      double lower = vehicles;
      for (const int member : members) lower -= cut.weights[member] = weight(member, rest);
      cuts.emplace_back(shortfall(members, entries(members)), Constraint{std::move(cut), lower, infinity});
    }
  }

 private:
  /// The vehicles, and the load of the last.
  std::pair<double, double> need(std::span<const int> members) const {
    double load = 0;
    for (const int member : members) load += loads_[member];
    const double vehicles = std::ceil(load / capacity_ - 1e-9);
    return {vehicles, load - (vehicles - 1) * capacity_};
  }

  /// Rounded up, which keeps the rows tame.
  double weight(int customer, double rest) const {
    return day_ == any ? 0 : std::min(1.0, std::ceil(32 * loads_[customer] / rest) / 32);
  }

  double entries(std::span<const int> members) const {
    double total = 0;
    for (const int member : members) {
      total += visits_[member];
      for (const int other : members) total -= ties_[member * count_ + other] / 2;
    }
    return total;
  }

  double shortfall(std::span<const int> members, double entered) const {
    auto [vehicles, rest] = need(members);
    if (vehicles < 2) return 0;
    for (const int member : members) vehicles -= weight(member, rest) * (1 - visits_[member]);
    return vehicles - entered;
  }

  /// The set along the way that falls shortest, if any does.
  std::vector<int> grow(int seed) const {
    std::vector<int> members;
    std::vector<double> pull(count_);
    std::pair<double, std::size_t> best{least_shortfall, 0};
    double entered = 0;
    for (int next = seed; next >= 0 && members.size() < largest_set;) {
      members.push_back(next);
      entered += visits_[next] - std::exchange(pull[next], -infinity);
      best = std::max(best, {shortfall(members, entered), members.size()});
      const int added = std::exchange(next, -1);
      double least = infinity;
      for (int other = 0; other < count_; ++other) {
        pull[other] += ties_[added * count_ + other];
        const double harm =
            visits_[other] - pull[other] + (day_ == any ? 0 : (1 - visits_[other]) / 2) - loads_[other] / capacity_;
        if (visits_[other] > 0 && harm < least) std::tie(least, next) = std::pair(harm, other);
      }
    }
    members.resize(best.second);
    return members;
  }

  int count_;
  Day day_;
  double capacity_ = 0;
  std::vector<double> ties_;
  std::vector<double> visits_;
  std::vector<double> loads_;
};

}  // namespace

std::vector<ConstraintPtr> find_capacity_cuts(const Instance& instance, const Layout& layout, std::span<const Use> uses,
                                              std::size_t most) {
  std::vector<Shortfall> cuts;
  for (int unit = 0; unit < std::ssize(instance.problem().load_units()); ++unit) {
    if (instance.days() > 1) SetGrower(instance, uses, any, unit).add_cuts(cuts);
    for (const std::vector<Day>& days : layout.classes()) SetGrower(instance, uses, days.front(), unit).add_cuts(cuts);
  }
  std::ranges::stable_sort(cuts, std::greater{}, &Shortfall::first);
  std::vector<ConstraintPtr> best;
  for (Shortfall& cut : std::span(cuts).first(std::min(most, cuts.size())))
    best.push_back(std::make_shared<const Constraint>(std::move(cut.second)));
  return best;
}

}  // namespace rondo::exact
