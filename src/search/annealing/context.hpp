// What all rounds of a search share.
#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include "search/cost/parts.hpp"
#include "search/data/symmetry.hpp"
#include "search/route/snapshot.hpp"

namespace rondo::search {

/// A value at the start and at the end, between which it changes geometrically.
struct Ramp {
  double first;
  double last;

  double at(double progress) const { return first * std::pow(last / first, progress); }
};

struct Context {
  const Instance& instance;
  std::vector<DayMap> symmetries;
  Parts parts;
  int threads = 1;
  /// Called from any thread with the best that it knows. Says whether to stop at once.
  std::function<bool(const Objective&)> interrupted;
  /// The best plan is to be mended and polished, but not melted.
  bool is_calm = false;
  /// The plan is only an outline for a longer horizon. It may break rules, at weights that follow the clock.
  bool is_rough = false;
  /// The search starts so many times as hot as usual.
  double heat = 1;
  /// If there are any, replicas start from these plans in turn. They may break rules.
  std::vector<std::vector<StoredRoute>> outlines = {};
};

}  // namespace rondo::search
