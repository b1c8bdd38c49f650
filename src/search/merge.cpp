#include "search/merge.hpp"

#include <algorithm>
#include <numeric>

namespace rondo::search {

bool Merger::merge(Draft& host, const Draft& donor) {
  find_parts(host, donor);
  if (!choose_parts(host, donor)) return false;
  const int host_tours = static_cast<int>(host.tours.size());
  int kept = 0;
  for (int node = 0; node < host_tours; ++node) {
    if (taken_[root(node)] == 0) std::swap(host.tours[kept++], host.tours[node]);
  }
  host.tours.resize(kept);
  for (int index = 0; index < std::ssize(donor.tours); ++index) {
    if (taken_[root(host_tours + index)] != 0) host.tours.push_back(donor.tours[index]);
  }
  host.objective = evaluate(instance_, host.tours);
  return true;
}

/// A counting sort.
void Merger::index(const Draft& draft, int first_node, Index& index) {
  index.starts.assign(instance_.customers() + 1, 0);
  for (const Tour& tour : draft.tours) {
    for (const Visit visit : tour.visits) ++index.starts[visit.customer];
  }
  std::partial_sum(index.starts.begin(), index.starts.end(), index.starts.begin());
  index.entries.resize(index.starts.back());
  order_.resize(draft.tours.size());
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::sort(order_, std::greater{}, [&](int tour) { return draft.tours[tour].day; });
  for (const int tour : order_) {
    for (const Visit visit : draft.tours[tour].visits) {
      index.entries[--index.starts[visit.customer]] = {draft.tours[tour].day, first_node + tour};
    }
  }
}

int Merger::root(int node) {
  while (parents_[node] != node) node = parents_[node] = parents_[parents_[node]];
  return node;
}

void Merger::find_parts(const Draft& host, const Draft& donor) {
  const int host_tours = static_cast<int>(host.tours.size());
  index(host, 0, host_visits_);
  index(donor, host_tours, donor_visits_);
  parents_.resize(host_tours + donor.tours.size());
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
    changes_[root(node)].cost += node < host_tours ? -host.tours[node].price : donor.tours[node - host_tours].price;
  }
  for (const int customer : instance_.servable()) {
    const std::span ours = host_visits_.of(customer);
    const std::span theirs = donor_visits_.of(customer);
    if (ours.empty() == theirs.empty()) continue;
    changes_[root((ours.empty() ? theirs : ours).front().node)].add_absence(instance_.client(customer),
                                                                            ours.empty() ? -1 : 1);
  }
}

/// A part that needs more vehicles than are free is passed over.
bool Merger::choose_parts(const Draft& host, const Draft& donor) {
  const double least_gain = 1e-9 * instance_.scales().leg_cost;
  order_.clear();
  for (int node = 0; node < std::ssize(parents_); ++node) {
    const Objective& change = changes_[root(node)];
    if (change.cost < infinity && (change.missing != 0 ? change.missing < 0 : change.cost < -least_gain))
      order_.push_back(node);
  }
  if (order_.empty()) return false;
  std::ranges::sort(order_, {}, [&](int node) { return std::pair(changes_[root(node)], root(node)); });

  fleet_left_.clear();
  for (Day day = 0; day < instance_.days(); ++day) {
    for (const Group& group : instance_.groups()) fleet_left_.push_back(group.count);
  }
  for (const Tour& tour : host.tours) --fleet_left(tour);
  const int host_tours = static_cast<int>(host.tours.size());
  const auto tour_of = [&](int node) -> const Tour& {
    return node < host_tours ? host.tours[node] : donor.tours[node - host_tours];
  };
  taken_.assign(parents_.size(), 0);
  for (auto first = order_.begin(); first != order_.end();) {
    const int part = root(*first);
    const std::span nodes(first, std::find_if(first, order_.end(), [&](int node) { return root(node) != part; }));
    for (const int node : nodes) fleet_left(tour_of(node)) += node < host_tours ? 1 : -1;
    if (std::ranges::all_of(nodes, [&](int node) { return fleet_left(tour_of(node)) >= 0; })) {
      taken_[part] = 1;
    } else {
      for (const int node : nodes) fleet_left(tour_of(node)) -= node < host_tours ? 1 : -1;
    }
    first += std::ssize(nodes);
  }
  return std::ranges::count(taken_, 1) > 0;
}

}  // namespace rondo::search
