// What the exact methods are given.
#pragma once

#include <cstdint>

#include "model/features.hpp"
#include "routing/proof.hpp"

namespace rondo::exact {

/// How the days share the work of pricing. The first was the fastest on each kind of problem measured.
enum class Sharing : std::uint8_t {
  /// Each day is priced in every round, on as many threads as there are.
  parallel,
  /// Days are priced in turn until one has new routes, which are copied to the other days.
  cloning,
  /// One labelling serves all days, where they value each customer alike.
  unified
};

/// Only tests and benchmarks set these. All but the last are accelerations, which change no result.
struct Switches {
  bool aggregation = true;
  bool symmetry_breaking = true;
  bool window_tightening = true;
  bool heuristic_pricing = true;
  bool bidirectional = true;
  /// A customer's visits of all load sizes dominate each other, as in a task network. Without, each schedule part has
  /// its own labels.
  bool shared_labels = true;
  /// Without, neighbourhoods start with the customer alone, and grow only where nothing else helps.
  bool neighbourhoods = true;
  bool smoothing = true;
  bool subset_cuts = true;
  bool capacity_cuts = true;
  bool arc_fixing = true;
  bool strong_branching = true;
  bool diving = true;
  Sharing sharing = Sharing::parallel;
  /// The bounds treat these features as new ones, which none of them lists yet.
  FeatureSet unlisted = {};
};

struct Options : ProofOptions {
  /// For the labels and the open nodes, half each.
  double memory_bytes = 3e9;
  /// Athanasopoulos' threshold, from 0 to 1. Above 0, nodes that promise little are dropped, and with them the proof.
  double pruning = 0;
  Switches switches = {};
};

}  // namespace rondo::exact
