// Whole numbers for a model that knows no others.
//
// Amounts are rounded so that every plan stays a solution, and none gets dearer. What the rounding lets through is
// caught when a solution is realised. So a complete search is a proof.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "compact/data/instance.hpp"

namespace rondo::compact {

class Scale {
 public:
  /// A power of ten, which keeps decimal figures exact, such that `largest` becomes at most `room`.
  Scale(double largest, double room)
      : factor_(std::pow(10, std::floor(std::log10(room / std::max(largest, 1e-3))))), room_(room) {}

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
