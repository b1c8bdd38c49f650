#include "bounds/projection.hpp"

#include <algorithm>
#include <cmath>

#include "base/random.hpp"

namespace rondo::bounds {
namespace {

/// After a sweep over all planes, so many take only those that push.
constexpr int narrow_sweeps = 9;
/// The effort counts planes times rounds.
constexpr std::size_t effort = 20'000;
constexpr std::size_t least_wide_sweeps = 6;
constexpr std::size_t most_wide_sweeps = 100;

class Projection {
 public:
  Projection(std::span<const Axis> axes, std::span<Plane* const> planes) : axes_(axes) {
    for (const Axis& axis : axes) unclamped_.push_back(axis.target);
    for (Plane* const plane : planes) {
      double stiffness = 0;
      for (const auto [index, value] : plane->terms) {
        stiffness += axes[index].ease * value * value;
        unclamped_[index] -= axes[index].ease * value * plane->push;
      }
      all_.push_back({plane, 1 / stiffness});
    }
    for (std::size_t index = 0; index < axes.size(); ++index)
      point_.push_back(std::clamp(unclamped_[index], 0.0, axes[index].most));
  }

  /// Returns by how much a plane was off at most, in the wide sweep.
  double go_round() {
    const double error = sweep(all_);
    std::vector<Entry> pushing;
    std::ranges::copy_if(all_, std::back_inserter(pushing), [](const Entry& entry) { return entry.plane->push > 0; });
    for (int count = 0; count < narrow_sweeps; ++count) sweep(pushing);
    return error;
  }

  std::vector<double> point() && { return std::move(point_); }

 private:
  struct Entry {
    Plane* plane = nullptr;
    /// This much more push takes up one unit of slack.
    double give = 0;
  };

  /// Planes that are alike would undo each other's work in a fixed order.
  double sweep(std::vector<Entry>& entries) {
    random_.shuffle(entries);
    double error = 0;
    for (const auto [plane, give] : entries) {
      const double slack = plane->slack(point_);
      const double more = std::max(-plane->push, -slack * give);
      if (more == 0) continue;
      error = std::max(error, std::abs(slack));
      plane->push += more;
      for (const auto [index, value] : plane->terms) {
        unclamped_[index] -= axes_[index].ease * value * more;
        point_[index] = std::clamp(unclamped_[index], 0.0, axes_[index].most);
      }
    }
    return error;
  }

  std::span<const Axis> axes_;
  std::vector<Entry> all_;
  std::vector<double> unclamped_;
  std::vector<double> point_;
  Random random_{0};
};

}  // namespace

std::vector<double> project(std::span<const Axis> axes, std::span<Plane* const> planes, double tolerance,
                            const Deadline& deadline) {
  Projection projection(axes, planes);
  const std::size_t rounds = std::clamp(effort / (planes.size() + 1), least_wide_sweeps, most_wide_sweeps);
  for (std::size_t round = 0; round < rounds && !deadline.passed(); ++round) {
    if (projection.go_round() < tolerance) break;
  }
  return std::move(projection).point();
}

}  // namespace rondo::bounds
