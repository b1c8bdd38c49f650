// The parts of routes that lead from one end to the middle, of which none is at least as good as another.
//
// Resources are counted in whole steps and rounded down, so that one word holds them all and no true route is lost.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/clock.hpp"
#include "bounds/network/network.hpp"
#include "bounds/pricing/detours.hpp"
#include "bounds/pricing/prizes.hpp"
#include "bounds/pricing/strictness.hpp"

namespace rondo::bounds {

/// Four lanes of 16 bits. The highest is the leading resource. A lane is full at `lane_limit`,
/// so its top bit shows that a sum is too large.
using Uses = std::uint64_t;
inline constexpr int lane_limit = 0x7fff;
inline constexpr Uses top_bits = 0x8000'8000'8000'8000;

/// Labels are settled in buckets of the leading resource.
inline constexpr int bucket_bits = 9;
inline constexpr int buckets = (lane_limit >> bucket_bits) + 1;

inline bool fits(Uses uses) { return (uses & top_bits) == 0; }
inline bool is_within(Uses uses, Uses other) { return (((other | top_bits) - uses) & top_bits) == top_bits; }
inline int lead_of(Uses uses) { return static_cast<int>(uses >> 48); }

/// A heuristic takes only the arcs of the shortlist, or keeps only the cheapest labels, or both.
enum class Effort : std::uint8_t { quick, thorough, wide, exact };

inline bool takes_all_arcs(Effort effort) { return effort == Effort::wide || effort == Effort::exact; }
inline bool keeps_all_labels(Effort effort) { return effort == Effort::thorough || effort == Effort::exact; }

/// For each node, these are the nodes that have been next to it in a good route.
using Shortlist = std::vector<std::vector<int>>;

struct Task {
  const Network& network;
  const Strictness& strictness;
  const Prizes& prizes;
  const Shortlist& shortlist;
  int kind = 0;
  Effort effort = Effort::exact;
  std::size_t most_labels = 0;
  /// Forward labels take so many of the buckets, and backward ones the others.
  int middle = buckets / 2;
  const Deadline& deadline;
};

struct Label {
  double cost = 0;
  Uses uses = 0;
  /// It is an index of the trail, or a home. While the label waits, it is that of its parent.
  int step = -1;
  Memory memory = 0;
  /// Another label is as good but for its memory, so only near arcs need this one.
  bool is_shadowed = false;
};

struct Arc {
  double cost = 0;
  Uses uses = 0;
  int to = 0;
  bool is_near = false;
};

/// For each node, a coarse grid over the lanes with the cheapest label that remembers nothing. One look into it rejects
/// most labels.
class Bars {
 public:
  void reset(int nodes, std::size_t lanes);
  /// A label that costs this much, or more, is no better than a known one.
  double at(int node, Uses uses) const { return costs_[node * size_ + index(uses)]; }
  void lower(int node, const Label& label);

 private:
  struct Axis {
    int shift = 0;
    int size = 1;

    int of(Uses uses) const { return static_cast<int>(uses >> shift) & (size - 1); }
  };

  std::size_t index(Uses uses) const {
    int cell = axes_[1].of(uses);
    if (axes_[2].size > 1) cell += (axes_[3].of(uses) * axes_[2].size + axes_[2].of(uses)) * axes_[1].size;
    return cell * axes_[0].size + axes_[0].of(uses);
  }

  /// There is one for each lane, from the leading one on.
  std::array<Axis, 4> axes_;
  std::size_t size_ = 0;
  std::vector<double> costs_;
};

/// One direction of one pricing. It keeps its storage between calls.
class Labels {
 public:
  /// Returns false if time or memory ran out. Backward labels count the clock from the end of the day.
  bool fill(const Task& task, Detours& detours);

  std::size_t size() const { return trail_.size(); }
  /// Only the labels that use up to so much of the leading resource are extended.
  int reach() const { return reach_; }
  /// They ascend by cost. A home has the one label without nodes.
  std::span<const Label> at(int node) const { return kept_[node + homes_]; }
  /// The near ones come first, and none leads home.
  std::span<const Arc> arcs(int node) const { return arcs_[node + homes_]; }
  /// Appends the label's nodes, the latest first, and returns its home.
  int trace(const Label& label, std::vector<int>& nodes) const;

 private:
  struct Step {
    int node;
    int parent;
  };
  struct Opening {
    int from;
    int to;
  };

  struct Lane {
    int shift = 0;
    /// These are the steps for a unit of the resource, and the most that are added to those along a route.
    double scale = 0;
    double spare = 0;

    int steps(Uses uses) const { return static_cast<int>(uses >> shift) & lane_limit; }
    double at_least(Uses uses) const { return (steps(uses) - spare) / scale; }
    /// Gives what to add, so that the lane holds at least so many steps.
    Uses rise(Uses uses, double least) const {
      return static_cast<Uses>(std::clamp(least, 0.0 + steps(uses), lane_limit + 1.0) - steps(uses)) << shift;
    }
  };

  void scale_lanes();
  void find_openings();
  void add_arc(int from, int to);
  void add_arcs(int from);
  void add_detours(int from);

  void settle(int node, std::vector<Label>& cell);
  void extend(int node, std::span<const Label> labels);
  bool wait_at(int node, Uses& uses) const;
  void count_waiting(int node, Uses& uses) const;
  void offer(int node, const Label& label);

  const Task* task_ = nullptr;
  const Kind* kind_ = nullptr;
  Detours* detours_ = nullptr;
  bool is_forward_ = true;
  int homes_ = 1;
  int reach_ = 0;
  double highest_toll_ = 0;
  /// These are by resource. Those in use have a scale.
  std::vector<Lane> lanes_;
  /// There are none if the clock is not in use.
  std::vector<std::vector<Opening>> openings_;
  std::vector<std::vector<Arc>> arcs_;
  /// For each node, so many of its detours are among those.
  std::vector<std::size_t> detours_taken_;
  /// Labels wait in a cell for their bucket of the leading resource and their node.
  std::vector<std::vector<Label>> cells_;
  std::size_t cell_size_ = 0;
  std::size_t waiting_ = 0;
  std::vector<std::vector<Label>> kept_;
  Bars bars_;
  std::vector<Label> fresh_;

  std::vector<Step> trail_;
};

}  // namespace rondo::bounds
