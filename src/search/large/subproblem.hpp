// A small part of a large plan, cut out so that a step in it costs no more than on a small problem.
#pragma once

#include <deque>
#include <map>
#include <span>
#include <vector>

#include "search/solution/solution.hpp"

namespace rondo::search {

/// It has the whole routes of some customers. The other customers in them are held in place, and each longer run of
/// those is folded into two stops with a sealed gap between them, which stand for it in every rule.
class Subproblem {
 public:
  explicit Subproblem(const Instance& instance) : instance_(&instance) {}

  void add(const StoredRoute& stored, Solution& solution);
  /// The solution's routes as routes with all their visits.
  std::vector<StoredRoute> unfold(const Solution& solution) const;

 private:
  struct Run {
    std::vector<Visit> visits;
    /// It has the segments of all but the last.
    FoldedRun merged;
  };

  void hold(std::span<const Visit> visits, const StoredRoute& stored, bool may_fold, std::vector<Stop>& stops);

  const Instance* instance_;
  /// Stops point into it.
  std::deque<Run> runs_;
  /// By the day and the customer at either end.
  std::map<std::pair<Day, int>, const Run*> ends_;
};

}  // namespace rondo::search
