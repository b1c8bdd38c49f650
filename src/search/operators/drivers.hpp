// The vehicles worth trying for a customer that keeps to one driver.
#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"
#include "search/solution/solution.hpp"

namespace rondo::search {

/// Where there are such customers, each vehicle is a group of its own.
class Drivers {
 public:
  Drivers(const Instance& instance, const Solution& solution, Random& random)
      : instance_(instance), solution_(solution), random_(random) {}

  /// The one that it had, those of its neighbours, an unused one of each kind, and one more.
  std::span<const int> likely(int customer, int previous);
  /// All that `likely` left out, but for unused ones.
  std::span<const int> others();

 private:
  void offer(int group);
  bool is_unused(int group) const;

  const Instance& instance_;
  const Solution& solution_;
  Random& random_;
  const char* admits_ = nullptr;
  std::vector<int> offered_;
};

}  // namespace rondo::search
