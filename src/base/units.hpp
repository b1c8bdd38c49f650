// Quantities that cannot be mixed up with each other, or with a bare number.
#pragma once

#include <compare>
#include <limits>

namespace rondo {

/// "No limit" is infinity: sums with it cannot overflow.
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A rule counts as kept within this.
inline constexpr double rule_tolerance = 1e-6;

template <class Tag>
class Quantity {
 public:
  constexpr Quantity() = default;
  constexpr explicit Quantity(double value) : value_(value) {}

  static constexpr Quantity unlimited() { return Quantity(infinity); }
  constexpr double value() const { return value_; }

  constexpr Quantity& operator+=(Quantity other) {
    value_ += other.value_;
    return *this;
  }
  friend constexpr Quantity operator+(Quantity a, Quantity b) { return a += b; }
  friend constexpr Quantity operator-(Quantity a, Quantity b) { return Quantity(a.value_ - b.value_); }
  friend constexpr auto operator<=>(Quantity, Quantity) = default;

 private:
  double value_ = 0;
};

using Minutes = Quantity<struct MinutesTag>;
using Distance = Quantity<struct DistanceTag>;
using Cost = Quantity<struct CostTag>;

/// A closed range of times of day.
struct Window {
  Minutes from;
  Minutes to = Minutes::unlimited();
};

}  // namespace rondo
