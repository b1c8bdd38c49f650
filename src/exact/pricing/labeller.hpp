// Finds a network's cheapest routes by labelling from both ends.
//
// The half-way point is dynamic, after Tilk, Rothenbächer, Gschwind and Irnich, "Asymmetry Matters".
#pragma once

#include <optional>
#include <vector>

#include "base/clock.hpp"
#include "exact/pricing/labels.hpp"

namespace rondo::exact {

struct Found {
  /// The cheapest first.
  std::vector<RoutePtr> routes;
  /// After a whole, exact labelling: for each of the network's days, no route is cheaper.
  std::vector<double> floors;
  std::size_t labels = 0;
};

class Labeller {
 public:
  struct Limits {
    const Deadline* deadline = nullptr;
    std::size_t labels = 0;
    bool bidirectional = true;
  };

  /// Up to `most` routes whose reduced cost is below minus `noise`.
  Found price(const Task& task, const Limits& limits, double noise, std::size_t most);
  /// For each pair of sites as in DualCosts, whether a route below the threshold uses that arc. Nothing past the
  /// limits.
  std::optional<std::vector<bool>> useful_arcs(const Task& task, const Limits& limits, double threshold);

 private:
  struct Join {
    double cost = 0;
    int forward = 0;
    int backward = 0;
    int day = 0;
    bool operator<(const Join& other) const { return cost < other.cost; }
  };

  bool grow_halves(const Task& task, const Limits& limits);
  bool grow_rest(Labels& own, const Labels& other, double threshold);
  bool must_stop();
  const Labels& backward() const { return is_mirrored_ ? forward_ : backward_; }
  /// Calls `use(cost, other label, days)` for each way to complete the label over this link below `threshold`, until it
  /// says to stop. `use` may lower the threshold.
  template <class Use>
  bool join(const Labels& own, const Label& label, const Link& link, const Labels& others, const double& threshold,
            Use use) const;
  bool fits_extras(std::span<const double> one, const Link& link, std::span<const double> other) const;
  bool completes(const Labels& own, const Label& label, const Link& link, const Labels& others, double threshold) const;
  void collect(const Label& label, double threshold, std::size_t most);

  const Task* task_ = nullptr;
  Limits limits_;
  Labels forward_;
  Labels backward_;
  /// Whether the forward labels serve as the backward ones too.
  bool is_mirrored_ = false;
  unsigned polls_ = 0;
  /// A heap, with the dearest on top.
  std::vector<Join> joins_;
};

}  // namespace rondo::exact
