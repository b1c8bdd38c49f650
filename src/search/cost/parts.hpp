// The parts of the search that can be switched on and off. Only the ablation in bench/ does so.
#pragma once

namespace rondo::search {

struct Parts {
  /// More replicas than threads, of which the worse give way to the better.
  bool selection = true;
  bool partition_crossover = true;
  bool route_exchange = true;
  /// Operators are drawn by their recent gains.
  bool adaptation = true;
  /// Several routes may break rules at once, each at its own price.
  bool infeasible_share = true;
  /// Ruins that cut on several days, or push customers to another.
  bool day_moves = true;
  bool tail_swaps = true;
  /// A plan of many drivers is searched a few drivers at a time.
  bool districts = true;
  /// A plan that repeats starts from one period.
  bool folding = true;
};

}  // namespace rondo::search
