// A small, fast random generator that gives the same numbers with every standard library.
#pragma once

#include <cstdint>
#include <iterator>
#include <utility>

namespace rondo {

/// Steele, Lea and Flood's SplitMix64.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t bits() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  /// From 0 to `bound` - 1.
  int below(std::int64_t bound) { return static_cast<int>(((bits() >> 32) * static_cast<std::uint64_t>(bound)) >> 32); }
  int between(int least, int most) { return least + below(most - least + 1); }
  /// In [0, 1).
  double unit() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
  bool chance(double probability) { return unit() < probability; }

  template <class Range>
  const auto& pick(const Range& range) {
    return range[below(std::ssize(range))];
  }

  template <class Range>
  void shuffle(Range& range) {
    for (auto left = std::ssize(range); left > 1; --left) std::swap(range[left - 1], range[below(left)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace rondo
