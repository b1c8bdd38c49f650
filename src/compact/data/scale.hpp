// Rounds amounts to whole numbers of a step that suits their size.
//
// Amounts are rounded so that every plan stays a solution, and none gets dearer. What the rounding lets through is
// caught when a solution is realised. So a complete search is a proof.
#pragma once

#include <algorithm>
#include <cmath>

namespace rondo::compact {

/// Loads, times and distances have up to so many steps. With finer ones, bounds would creep slowly along a cycle of
/// constraints, and Cbc could not tell one step from its tolerance.
inline constexpr double amount_room = 1e5;

class Scale {
 public:
  /// A power of ten, which keeps decimal figures exact, such that `largest` becomes at most `room`.
  Scale(double largest, double room)
      : factor_(std::pow(10, std::floor(std::log10(room / (largest > 1e-200 ? largest : 1))))), room_(room) {}

  /// Anything past the room is only known to be so.
  int down(double value) const { return static_cast<int>(std::min(std::floor(value * factor_ + 1e-6), room_ + 1)); }
  int up(double value) const { return static_cast<int>(std::min(std::ceil(value * factor_ - 1e-6), room_ + 1)); }
  double back(int whole) const { return whole / factor_; }
  int room() const { return static_cast<int>(room_); }

 private:
  double factor_;
  double room_;
};

}  // namespace rondo::compact
