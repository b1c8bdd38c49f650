// The rows that every master problem has, for days that are merged into classes.
//
// A symmetric problem has a symmetric optimum of its relaxation, in which the days that a symmetry turns into each
// other have the same routes. So one row and one pricing problem serve each class (Rothenbächer's aggregation).
#pragma once

#include <span>
#include <vector>

#include "exact/data/instance.hpp"

namespace rondo::exact {

/// First a row for each customer, which has one schedule or is absent. Then one for each part, which routes visit as
/// often as schedules have it. A customer with a single visit needs none of those. Then one for each day's vehicles of
/// each group.
class Layout {
 public:
  /// Days are merged by these of the instance's symmetries.
  explicit Layout(const Instance& instance, std::span<const int> symmetries = {});

  int rows() const { return rows_; }
  bool is_aggregated() const { return classes_.size() < class_of_.size(); }
  /// Each starts with the day that stands for it.
  std::span<const std::vector<Day>> classes() const { return classes_; }
  std::span<const Day> class_of(Day day) const { return classes_[class_of_[day]]; }

  int part_row(int part) const { return part_rows_[part]; }
  int first_fleet_row() const { return first_fleet_row_; }
  int fleet_row(Day day, int group) const {
    return first_fleet_row_ + group * static_cast<int>(classes_.size()) + class_of_[day];
  }

 private:
  std::vector<std::vector<Day>> classes_;
  std::vector<int> class_of_;
  std::vector<int> part_rows_;
  int first_fleet_row_ = 0;
  int rows_ = 0;
};

}  // namespace rondo::exact
