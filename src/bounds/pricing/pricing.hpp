// Finds the routes that cost least after their prizes, by joining labels from both ends.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "bounds/pricing/labels.hpp"

namespace rondo::bounds {

struct PricedRoute {
  Route route;
  double reduced_cost = 0;
};

class Pricing {
 public:
  Pricing(const Network& network, const Strictness& strictness, int threads);

  /// Gives routes with a negative reduced cost, the lowest first, or nothing if time or memory ran out. With exact
  /// effort, the list has the lowest of each kind that has a negative one.
  std::optional<std::vector<PricedRoute>> run(const Prizes& prizes, Effort effort, const Deadline& deadline);

 private:
  void add_to_shortlist(int one, int other);

  const Network& network_;
  const Strictness& strictness_;
  /// Each worker prices one kind at a time, forwards and backwards.
  std::vector<std::array<Labels, 2>> workers_;
  int threads_each_;
  /// Each kind has those of both directions.
  std::vector<std::array<Detours, 2>> detours_;
  std::vector<int> middles_;
  Shortlist shortlist_;
};

}  // namespace rondo::bounds
