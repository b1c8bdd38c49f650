#include "search/annealing/partition_crossover.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace rondo::search {

bool PartitionCrossover::recombine(SolutionSnapshot& host, const SolutionSnapshot& donor) {
  // The price of an exception belongs to no route.
  if (host.objective.has_exceptions || donor.objective.has_exceptions) return false;
  find_parts(host, donor);
  if (!choose_parts(host, donor)) return false;
  const int host_routes = static_cast<int>(host.routes.size());
  int kept = 0;
  for (int node = 0; node < host_routes; ++node) {
    if (taken_[root(node)] == 0) std::swap(host.routes[kept++], host.routes[node]);
  }
  host.routes.resize(kept);
  for (int index = 0; index < std::ssize(donor.routes); ++index) {
    if (taken_[root(host_routes + index)] != 0) host.routes.push_back(donor.routes[index]);
  }
  host.objective = evaluate(instance_, host.routes);
  return true;
}

/// A counting sort.
void PartitionCrossover::index(const SolutionSnapshot& snapshot, int first_node, Index& index) {
  index.starts.assign(instance_.customers() + 1, 0);
  for (const StoredRoute& route : snapshot.routes) {
    for (const Visit visit : route.visits) ++index.starts[visit.customer];
  }
  std::partial_sum(index.starts.begin(), index.starts.end(), index.starts.begin());
  index.entries.resize(index.starts.back());
  order_.resize(snapshot.routes.size());
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::sort(order_, std::greater{}, [&](int route) { return snapshot.routes[route].day; });
  for (const int route : order_) {
    for (const Visit visit : snapshot.routes[route].visits) {
      index.entries[--index.starts[visit.customer]] = {snapshot.routes[route].day, first_node + route};
    }
  }
}

int PartitionCrossover::root(int node) {
  while (parents_[node] != node) node = parents_[node] = parents_[parents_[node]];
  return node;
}

void PartitionCrossover::find_parts(const SolutionSnapshot& host, const SolutionSnapshot& donor) {
  const int host_routes = static_cast<int>(host.routes.size());
  index(host, 0, host_visits_);
  index(donor, host_routes, donor_visits_);
  parents_.resize(host_routes + donor.routes.size());
  std::iota(parents_.begin(), parents_.end(), 0);
  const auto unite = [&](const Entry& a, const Entry& b) { parents_[root(a.node)] = root(b.node); };
  for (const int customer : instance_.servable()) {
    const std::span ours = host_visits_.of(customer);
    const std::span theirs = donor_visits_.of(customer);
    if (std::ranges::equal(ours, theirs, {}, &Entry::day, &Entry::day)) {
      for (std::size_t visit = 0; visit < ours.size(); ++visit) unite(ours[visit], theirs[visit]);
      continue;
    }
    const Entry& anchor = ours.empty() ? theirs.front() : ours.front();
    for (const std::span visits : {ours, theirs}) {
      for (const Entry& visit : visits) unite(visit, anchor);
    }
  }

  changes_.assign(parents_.size(), {});
  for (int node = 0; node < std::ssize(parents_); ++node) {
    changes_[root(node)].cost += node < host_routes ? -host.routes[node].price : donor.routes[node - host_routes].price;
  }
  for (const int customer : instance_.servable()) {
    const std::span ours = host_visits_.of(customer);
    const std::span theirs = donor_visits_.of(customer);
    if (ours.empty() == theirs.empty()) continue;
    add_absence(changes_[root((ours.empty() ? theirs : ours).front().node)], instance_.client(customer),
                ours.empty() ? -1 : 1);
  }
}

/// A part that needs more vehicles than are free is passed over.
bool PartitionCrossover::choose_parts(const SolutionSnapshot& host, const SolutionSnapshot& donor) {
  const double least_gain = negligible_legs * instance_.scales().leg_cost;
  order_.clear();
  for (int node = 0; node < std::ssize(parents_); ++node) {
    const Objective& change = changes_[root(node)];
    if (change.cost < infinity && (!change.loss.empty() ? change.loss.trend() < 0 : change.cost < -least_gain))
      order_.push_back(node);
  }
  if (order_.empty()) return false;
  std::ranges::sort(order_, {}, [&](int node) {
    const Objective& change = changes_[root(node)];
    return std::tuple(change.missing, change.cost, root(node));
  });

  fleet_left_.clear();
  for (Day day = 0; day < instance_.days(); ++day) {
    for (const Group& group : instance_.groups()) fleet_left_.push_back(group.count);
  }
  for (const StoredRoute& route : host.routes) --fleet_left(route);
  const int host_routes = static_cast<int>(host.routes.size());
  const auto route_of = [&](int node) -> const StoredRoute& {
    return node < host_routes ? host.routes[node] : donor.routes[node - host_routes];
  };
  taken_.assign(parents_.size(), 0);
  for (auto first = order_.begin(); first != order_.end();) {
    const int part = root(*first);
    const std::span nodes(first, std::find_if(first, order_.end(), [&](int node) { return root(node) != part; }));
    for (const int node : nodes) fleet_left(route_of(node)) += node < host_routes ? 1 : -1;
    if (std::ranges::all_of(nodes, [&](int node) { return fleet_left(route_of(node)) >= 0; })) {
      taken_[part] = 1;
    } else {
      for (const int node : nodes) fleet_left(route_of(node)) -= node < host_routes ? 1 : -1;
    }
    first += std::ssize(nodes);
  }
  return std::ranges::count(taken_, 1) > 0;
}

}  // namespace rondo::search
