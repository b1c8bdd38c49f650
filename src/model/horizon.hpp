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

/// Bit 0 is Monday.
using Weekdays = std::bitset<7>;

inline constexpr int days_in_week = 7;

inline DaySet every_day() { return DaySet().set(); }

/// The result is never negative.
inline int modulo(int number, int divisor) { return (number % divisor + divisor) % divisor; }

struct Horizon {
  int days = 1;
  std::optional<std::chrono::sys_days> start;
  bool cyclic = true;

  DaySet all() const { return every_day() >> (limits::days - days); }

  /// 0 is Monday, which is also where a horizon without a date starts.
  int weekday(Day day) const {
    const int first = start ? static_cast<int>(std::chrono::weekday(*start).iso_encoding()) - 1 : 0;
    return modulo(first + day, days_in_week);
  }
  /// Weeks run from Monday to Sunday, and day 0 is in week 0.
  int week(Day day) const { return (weekday(0) + day) / 7; }

  DaySet on(Weekdays weekdays) const {
    DaySet chosen;
    for (Day day = 0; day < days; ++day) chosen[day] = weekdays[weekday(day)];
    return chosen;
  }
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

  /// The value also holds on these `weekdays` of an ordinary week, whatever the horizon.
  void set(const DaySet& days, T value, Weekdays weekdays = {}) {
    for (Variant& variant : variants_) variant.days &= ~days;
    index_.resize(limits::days + days_in_week);
    for (int slot = 0; slot < std::ssize(index_); ++slot) {
      if (slot < limits::days ? days[slot] : weekdays[slot - limits::days])
        index_[slot] = static_cast<std::uint16_t>(variants_.size());
    }
    variants_.push_back({days, std::move(value)});
  }

  const T& on(Day day) const { return variants_[index_.empty() ? 0 : index_[day]].value; }
  /// What holds on this weekday where no date says otherwise.
  const T& on_weekday(int weekday) const { return on(limits::days + weekday); }
  const T& usual() const { return variants_.front().value; }
  bool varies() const { return !index_.empty(); }
  /// The usual value, then the exceptions. Their days do not overlap.
  std::span<const Variant> variants() const { return variants_; }

  template <class Convert>
  auto map(Convert convert) const {
    ByDay<decltype(convert(usual()))> result(convert(usual()));
    for (const Variant& variant : variants().subspan(1)) result.set(variant.days, convert(variant.value));
    result.index_ = index_;
    return result;
  }

 private:
  template <class>
  friend class ByDay;

  std::vector<Variant> variants_;
  /// It has the variant of each day, and then that of each weekday.
  std::vector<std::uint16_t> index_;
};

}  // namespace rondo
