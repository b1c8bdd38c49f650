// Recombination without loss: where two plans differ in independent parts, takes each part from the cheaper one.
#pragma once

#include <vector>

#include "search/route/snapshot.hpp"

namespace rondo::search {

/// Two routes belong to one part if they share a visit, or a customer whose days differ between the plans.
/// This is the partition crossover of Whitley, Hains and Howe, with routes for edges.
class PartitionCrossover {
 public:
  explicit PartitionCrossover(const Instance& instance) : instance_(instance) {}

  /// Improves `host` with parts of `donor`, by the routes' prices. Returns whether it took any.
  bool recombine(SolutionSnapshot& host, const SolutionSnapshot& donor);

 private:
  struct Entry {
    Day day = 0;
    int node = 0;
  };
  /// The visits of one plan, by customer and then by day.
  struct Index {
    std::vector<int> starts;
    std::vector<Entry> entries;

    std::span<const Entry> of(int customer) const {
      return std::span(entries).subspan(starts[customer], starts[customer + 1] - starts[customer]);
    }
  };

  void index(const SolutionSnapshot& snapshot, int first_node, Index& index);
  void find_parts(const SolutionSnapshot& host, const SolutionSnapshot& donor);
  bool choose_parts(const SolutionSnapshot& host, const SolutionSnapshot& donor);
  int root(int node);
  int& fleet_left(const StoredRoute& route) { return fleet_left_[route.day * instance_.groups().size() + route.group]; }

  const Instance& instance_;
  Index host_visits_;
  Index donor_visits_;
  std::vector<int> order_;
  /// A union-find forest over the host's routes, then the donor's.
  std::vector<int> parents_;
  /// At a part's root, what taking it from the donor changes.
  std::vector<Objective> changes_;
  std::vector<char> taken_;
  std::vector<int> fleet_left_;
};

}  // namespace rondo::search
