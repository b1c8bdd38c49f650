#include "exact/master/constraints.hpp"

#include <algorithm>

namespace rondo::exact {
namespace {

bool matches(int wanted, int value) { return wanted == any || wanted == value; }

double share_of(Day day, std::span<const Day> days) {
  return day == any ? 1 : static_cast<double>(std::ranges::count(days, day)) / static_cast<double>(days.size());
}

struct Counter {
  double operator()(const RouteCount& sum) const {
    return matches(sum.group, route.group) ? share_of(sum.day, days) : 0;
  }

  double operator()(const EdgeUse& sum) const {
    const double share = matches(sum.group, route.group) ? share_of(sum.day, days) : 0;
    if (share == 0) return 0;
    int uses = 0;
    route.for_each_leg(instance.depot(), [&](int from, int to) {
      uses += std::minmax(from, to) == std::minmax(sum.one, sum.other) ? 1 : 0;
    });
    return share * uses;
  }

  double operator()(const VisitCount& sum) const {
    return static_cast<double>(std::ranges::count(route.steps, sum.customer, &Step::customer));
  }

  double operator()(const CapacityCut& sum) const {
    const double share = share_of(sum.day, days);
    if (share == 0) return 0;
    double total = 0;
    bool was_inside = false;
    for (const Step step : route.steps) {
      total += (sum.inside[step.customer] && !was_inside ? 1 : 0) - sum.weights[step.customer];
      was_inside = sum.inside[step.customer];
    }
    return share * total;
  }

  double operator()(const DriverCut& sum) const {
    return share_of(sum.day_of(route.group), days) *
           static_cast<double>(std::ranges::count(route.steps, sum.customer, &Step::customer));
  }
  double operator()(const SubsetCut& sum) const {
    int pairs = 0;
    for (const Day day : days) {
      bool has_one = false;
      for (const Step step : route.steps) {
        if (sum.counts(instance, step, day)) {
          pairs += has_one ? 1 : 0;
          has_one = !has_one;
        } else if (has_one) {
          has_one = sum.memory[step.customer];
        }
      }
    }
    return pairs / static_cast<double>(days.size());
  }

  const Instance& instance;
  const Route& route;
  std::span<const Day> days;
};

struct Charger {
  void operator()(const RouteCount& sum) const {
    for (std::size_t index = 0; index < network.days.size() && matches(sum.group, network.group); ++index)
      dual_costs.starts[index] -= dual * share_of(sum.day, network.days.size() > 1 ? days.subspan(index, 1) : days);
  }

  void operator()(const EdgeUse& sum) const {
    if (!matches(sum.group, network.group)) return;
    dual_costs.arc(sum.one, sum.other) -= dual * share_of(sum.day, days);
    dual_costs.arc(sum.other, sum.one) -= dual * share_of(sum.day, days);
  }

  void operator()(const VisitCount& sum) const { charge_visits(sum.customer, dual); }

  /// Half for entering and half for leaving, which keeps a symmetric network so.
  void operator()(const CapacityCut& sum) const {
    const double share_of_dual = dual * share_of(sum.day, days);
    for (int site = 0; site < instance.customers() && share_of_dual != 0; ++site) {
      if (!sum.inside[site]) continue;
      for (int other = 0; other <= instance.depot(); ++other) {
        if (other != instance.depot() && sum.inside[other]) continue;
        dual_costs.arc(site, other) -= share_of_dual / 2;
        dual_costs.arc(other, site) -= share_of_dual / 2;
      }
      for (int vertex = network.first_vertices[site]; vertex < network.first_vertices[site + 1]; ++vertex)
        dual_costs.vertices[vertex] += share_of_dual * sum.weights[site];
    }
  }

  void operator()(const DriverCut& sum) const {
    charge_visits(sum.customer, dual * share_of(sum.day_of(network.group), days));
  }

  void charge_visits(int customer, double prize) const {
    for (int vertex = network.first_vertices[customer]; vertex < network.first_vertices[customer + 1]; ++vertex)
      dual_costs.vertices[vertex] -= prize;
  }

  /// Days on which the same visits count share a bit. A cut that finds none is left out, which can only lower a bound.
  void operator()(const SubsetCut& sum) const {
    std::vector<std::pair<std::vector<int>, double>> pieces;
    for (const Day day : days) {
      std::vector<int> members;
      for (const int site : sum.members) {
        for (int vertex = network.first_vertices[site]; vertex < network.first_vertices[site + 1]; ++vertex) {
          if (sum.counts(instance, network.vertices[vertex].step, day)) members.push_back(vertex);
        }
      }
      if (members.empty()) continue;
      auto piece =
          std::ranges::find(pieces, members, [](const auto& known) -> const std::vector<int>& { return known.first; });
      if (piece == pieces.end()) piece = pieces.emplace(piece, std::move(members), 0);
      piece->second -= dual / static_cast<double>(days.size());
    }
    for (const auto& [members, penalty] : pieces) {
      const std::size_t index = dual_costs.penalties.size();
      if (index == most_priced_cuts) return;
      dual_costs.penalties.push_back(penalty);
      const std::uint64_t bit = std::uint64_t{1} << index % 64;
      for (const int vertex : members) dual_costs.members[vertex][index / 64] |= bit;
      for (int site = 0; site < instance.customers(); ++site)
        dual_costs.memories[site][index / 64] |= sum.memory[site] ? bit : 0;
    }
  }

  const Instance& instance;
  const Network& network;
  std::span<const Day> days;
  double dual;
  DualCosts& dual_costs;
};

}  // namespace

double Constraint::coefficient(const Instance& instance, const Route& route, std::span<const Day> days) const {
  return std::visit(Counter{instance, route, days}, sum);
}

void Constraint::charge(const Instance& instance, const Network& network, std::span<const Day> days, double dual,
                        DualCosts& dual_costs) const {
  std::visit(Charger{instance, network, days, dual, dual_costs}, sum);
}

}  // namespace rondo::exact
