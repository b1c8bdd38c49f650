// Best-first search over the nodes, on several threads.
#pragma once

#include <condition_variable>
#include <mutex>
#include <set>
#include <vector>

#include "base/random.hpp"
#include "exact/tree/branching.hpp"

namespace rondo::exact {

class Tree {
 public:
  /// `report` is given each better bound, by one thread at a time.
  Tree(const Context& context, std::function<void(double)> report);

  /// Returns the least bound of the nodes that are not closed, which is infinite if all are.
  double search(Node root);

 private:
  /// What one thread keeps from node to node.
  struct Worker {
    Pricer pricer;
    Brancher brancher;
    Random random;
  };

  void work(int thread);
  /// Returns its children. If it has none, its bound is what remains of it.
  std::vector<Node> process(Node& node, Worker& worker);
  bool promises_little(const Node& node, const Master& master) const;
  double least_bound() const;

  const Context& context_;
  std::function<void(double)> report_;
  Layout layout_;

  std::mutex mutex_;
  std::condition_variable changed_;
  /// A heap.
  std::vector<Node> open_;
  std::multiset<double> busy_;
  /// The least bound of the nodes that were given up.
  double abandoned_ = infinity;
  double bytes_ = 0;
  std::atomic<std::int64_t> nodes_ = 0;
  bool has_failed_ = false;
};

}  // namespace rondo::exact
