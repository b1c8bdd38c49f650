// Capacity cuts for a day, and for the whole horizon.
#include <algorithm>

#include "exact/master/separation.hpp"
#include "lp/capacity_sets.hpp"

namespace rondo::exact {
namespace {

using Shortfall = std::pair<double, Constraint>;

lp::Traffic traffic_of(const Instance& instance, std::span<const Use> uses, Day day, int unit) {
  const int count = instance.customers();
  lp::Traffic traffic(count);
  traffic.may_stay_away = day != any;
  for (const Use& use : uses) {
    if (day != any && use.day != day) continue;
    use.route->for_each_leg(instance.depot(), [&](int from, int to) {
      if (to == count) return;
      traffic.visits[to] += use.value;
      if (from == count) return;
      traffic.ties[from * count + to] += use.value;
      traffic.ties[to * count + from] += use.value;
    });
  }
  for (int group = 0; group < std::ssize(instance.groups()); ++group) {
    if (day == any || instance.vehicles(group, day) > 0)
      traffic.capacity = std::max(traffic.capacity, instance.groups()[group].capacity[unit] + rule_tolerance);
  }
  for (int customer = 0; customer < count; ++customer) {
    if (day == any) {
      traffic.loads[customer] = instance.client(customer).least_load[unit];
    } else if (traffic.visits[customer] > 0) {
      const double load = instance.load(customer, day, instance.parts()[instance.first_part(customer, day)].span, unit);
      traffic.loads[customer] = std::min(load, traffic.capacity);
    }
  }
  return traffic;
}

void add_capacity_cuts(const Instance& instance, std::span<const Use> uses, Day day, std::vector<Shortfall>& cuts) {
  for (int unit = 0; unit < std::ssize(instance.problem().load_units()); ++unit) {
    for (const lp::CapacitySet& set : lp::find_capacity_sets(traffic_of(instance, uses, day, unit))) {
      CapacityCut cut{day, std::vector<bool>(instance.customers()), std::vector<double>(instance.customers())};
      for (auto weight = set.weights.begin(); const int member : set.members) {
        cut.inside[member] = true;
        cut.weights[member] = *weight++;
      }
      cuts.emplace_back(set.shortfall, Constraint{std::move(cut), set.lower, infinity});
    }
  }
}

}  // namespace

std::vector<ConstraintPtr> find_capacity_cuts(const Instance& instance, const Layout& layout, std::span<const Use> uses,
                                              std::size_t most) {
  std::vector<Shortfall> cuts;
  if (instance.days() > 1) add_capacity_cuts(instance, uses, any, cuts);
  for (const std::vector<Day>& days : layout.classes()) add_capacity_cuts(instance, uses, days.front(), cuts);
  std::ranges::stable_sort(cuts, std::greater{}, &Shortfall::first);
  std::vector<ConstraintPtr> best;
  for (Shortfall& cut : std::span(cuts).first(std::min(most, cuts.size())))
    best.push_back(std::make_shared<const Constraint>(std::move(cut.second)));
  return best;
}

}  // namespace rondo::exact
