// The quick bound: each customer has one stop before it and one after it.
#include "exact/zones/zone_bounds.hpp"
#include "exact/zones/zone_network.hpp"
#include "lp/flow.hpp"
#include "model/features.hpp"

namespace rondo::exact {
namespace {

constexpr double most_flow_arcs = 4e6;

/// A supply point and a customer each have a node for arriving and, after it, one for leaving.
class ZoneFlow {
 public:
  ZoneFlow(const Problem& problem, const ZoneNetwork& network) : problem_(problem), network_(network) {}

  double solve() {
    const int fleet = network_.vehicles();
    supplies_ = {fleet, -fleet};
    supplies_.resize(arrival_at(network_.zones()));
    add(depot, home, 0, fleet);
    for (int zone = 0; zone < network_.zones(); ++zone) {
      const int most = std::max(fleet, static_cast<int>(network_.customers(zone).size()));
      add(depot, arrival_at(zone), network_.start_cost(zone), fleet);
      arcs_.push_back({arrival_at(zone), arrival_at(zone) + 1, 0, network_.least_trips(zone), most});
      // A stop at a supply point without any load can be a shortcut.
      if (has_shortcuts(problem_)) add_ways_on(arrival_at(zone), network_.place(zone), network_.loaded(zone), fleet);
      add_customers(zone);
    }
    const std::optional<lp::Flow> flow = lp::cheapest_flow(supplies_, arcs_);
    return flow ? flow->bound : infinity;
  }

 private:
  static constexpr int depot = 0;
  static constexpr int home = 1;
  static int arrival_at(int zone) { return 2 + 2 * zone; }

  void add(int from, int to, double cost, int most = 1) {
    if (cost < infinity) arcs_.push_back({from, to, cost, 0, most});
  }

  void add_ways_on(int node, Place place, double leave, int most) {
    add(node, home, network_.home_cost(place), most);
    for (int zone = 0; zone < network_.zones(); ++zone)
      add(node, arrival_at(zone), network_.to_supply(place, leave, zone), most);
  }

  void add_customers(int zone) {
    const std::span customers = network_.customers(zone);
    const int first = static_cast<int>(supplies_.size());
    for (int own = 0; own < std::ssize(customers); ++own) {
      const int customer = customers[own];
      const int node = first + 2 * own;
      supplies_.insert(supplies_.end(), {-1, 1});
      const auto [cost, time] = network_.to_customer(network_.place(zone), customer);
      if (network_.served(customer, network_.loaded(zone) + time) < infinity) add(arrival_at(zone) + 1, node, cost);
      if (const std::optional<Cost> penalty = problem_.customers()[customer].penalty)
        add(node + 1, node, penalty->value());

      const Place place = problem_.customer_place(customer);
      const double direct = problem_.travel().leg(network_.place(zone), place).time.value();
      const double leave = network_.served(customer, network_.loaded(zone) + (has_shortcuts(problem_) ? 0 : direct));
      add_ways_on(node + 1, place, leave, 1);
      for (int next = 0; next < std::ssize(customers); ++next) {
        const ZoneNetwork::Move move = network_.to_customer(place, customers[next]);
        if (next != own && network_.served(customers[next], leave + move.time) < infinity)
          add(node + 1, first + 2 * next, move.cost);
      }
    }
  }

  const Problem& problem_;
  const ZoneNetwork& network_;
  std::vector<int> supplies_;
  std::vector<lp::Arc> arcs_;
};

}  // namespace

std::optional<Proof> bound_by_flow(const Problem& problem, std::span<const Access> access) {
  const ZoneNetwork network(problem, access);
  double arcs = 0;
  for (int zone = 0; zone < network.zones(); ++zone) {
    const auto customers = static_cast<double>(network.customers(zone).size());
    arcs += (customers + 1) * (customers + network.zones());
  }
  if (arcs > most_flow_arcs) return std::nullopt;
  Proof proof = network.proof(ZoneFlow(problem, network).solve(), true, "zone flow");
  proof.relaxed.insert(proof.relaxed.begin(), {"capacity", "windows"});
  return proof;
}

}  // namespace rondo::exact
