// Recombination without loss: where two plans differ in independent parts, takes each part from the cheaper one.
#pragma once

#include <vector>

#include "search/draft.hpp"

namespace rondo::search {

/// Two routes belong to one part if they share a visit, or a customer whose days differ between the plans.
/// This is the partition crossover of Whitley, Hains and Howe, with routes for edges.
class Merger {
 public:
  explicit Merger(const Instance& instance) : instance_(instance) {}

  /// Improves `host` with parts of `donor`, by the tours' prices. Returns whether it took any.
  bool merge(Draft& host, const Draft& donor);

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

  void index(const Draft& draft, int first_node, Index& index);
  void find_parts(const Draft& host, const Draft& donor);
  bool choose_parts(const Draft& host, const Draft& donor);
  int root(int node);
  int& fleet_left(const Tour& tour) { return fleet_left_[tour.day * instance_.groups().size() + tour.group]; }

  const Instance& instance_;
  Index host_visits_;
  Index donor_visits_;
  std::vector<int> order_;
  /// A union-find forest over the host's tours, then the donor's.
  std::vector<int> parents_;
  /// At a part's root, what taking it from the donor changes.
  std::vector<Objective> changes_;
  std::vector<char> taken_;
  std::vector<int> fleet_left_;
};

}  // namespace rondo::search
