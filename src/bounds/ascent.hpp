// Column generation over ever stricter routes. Heuristics move the duals, and an exact pricing turns them into a bound.
#pragma once

#include <functional>
#include <span>

#include "bounds/master.hpp"

namespace rondo::bounds {

class Ascent {
 public:
  /// It ends once the bound reaches `goal`, and reports each bound on the way.
  Ascent(const Network& network, const Deadline& deadline, int threads, double goal,
         std::function<void(double)> report);

  /// The result is infinite if no routes can cover the nodes.
  double run();
  /// Whether it has left out no step for want of time.
  bool is_finished() const { return bound_ >= goal_ || !(was_hurried_ || deadline_.passed()); }

 private:
  bool is_over() const { return bound_ >= goal_ || has_failed_ || deadline_.passed(); }
  bool can_afford(double pricings);

  void climb();
  void settle(double doubt);
  bool tighten(std::span<const Share> solution);
  void polish();
  bool is_due(double turn) const;
  void step(Effort effort);

  const Deadline& deadline_;
  std::function<void(double)> report_;
  double ceiling_;
  double goal_;
  Strictness strictness_;
  Pricing pricing_;
  CutFinder cuts_;
  Master master_;

  double bound_ = 0;
  /// At the last exact pricing, the bound was so far below the promise, as a share of that.
  double doubt_ = 1;
  double stride_;

  /// A pricing has run out of time or memory.
  bool has_failed_ = false;
  bool was_hurried_ = false;
  /// These say when the last pricing on all arcs ended and how long it took, and how long an exact one is likely to
  /// take.
  Time wide_end_ = now();
  double wide_seconds_ = 0;
  double exact_seconds_ = 0;
};

}  // namespace rondo::bounds
