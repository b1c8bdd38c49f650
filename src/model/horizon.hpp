// The days that a plan covers, and values that differ between them.
#pragma once

#include <bitset>
#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/limits.hpp"

namespace rondo {

/// Counted from 0 in the code, and from 1 in every file and message.
using Day = int;
using DaySet = std::bitset<limits::days>;

inline DaySet every_day() { return DaySet().set(); }

struct Horizon {
  int days = 1;
  std::optional<std::chrono::sys_days> start;
  bool cyclic = true;

  DaySet all() const { return every_day() >> (limits::days - days); }

  /// 0 is Monday, which is also where a horizon without a date starts.
  int weekday(Day day) const {
    const int first = start ? static_cast<int>(std::chrono::weekday(*start).iso_encoding()) - 1 : 0;
    return (first + day) % 7;
  }
  /// Weeks run from Monday to Sunday, and day 0 is in week 0.
  int week(Day day) const { return (weekday(0) + day) / 7; }
};

/// A value with exceptions on some days. Without exceptions it stores nothing per day.
template <class T>
class ByDay {
 public:
  struct Variant {
    DaySet days;
    T value;
  };

  ByDay() : ByDay(T{}) {}
  explicit ByDay(T usual) { variants_.push_back({every_day(), std::move(usual)}); }

  void set(const DaySet& days, T value) {
    for (Variant& variant : variants_) variant.days &= ~days;
    index_.resize(limits::days);
    for (Day day = 0; day < limits::days; ++day) {
      if (days[day]) index_[day] = static_cast<std::uint16_t>(variants_.size());
    }
    variants_.push_back({days, std::move(value)});
  }

  const T& on(Day day) const { return variants_[index_.empty() ? 0 : index_[day]].value; }
  const T& usual() const { return variants_.front().value; }
  bool varies() const { return !index_.empty(); }
  /// The usual value, then the exceptions. Their days do not overlap.
  std::span<const Variant> variants() const { return variants_; }

  template <class Convert>
  auto map(Convert convert) const {
    ByDay<decltype(convert(usual()))> result(convert(usual()));
    for (const Variant& variant : variants().subspan(1)) result.set(variant.days, convert(variant.value));
    return result;
  }

 private:
  std::vector<Variant> variants_;
  std::vector<std::uint16_t> index_;
};

}  // namespace rondo
