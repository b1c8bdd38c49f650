// What a spreadsheet program shows for a stored value.
#pragma once

#include <string>
#include <string_view>

#include "table/table.hpp"

namespace rondo::table {

/// One of Excel's number formats. It never rounds, since a hidden decimal still counts.
class NumberFormat {
 public:
  NumberFormat() = default;
  /// From a code such as `hh:mm`, `"C"000` or `0.0 "kg"`. A code of more than 255 bytes shows the bare number.
  explicit NumberFormat(std::string_view code);
  static NumberFormat built_in(int id);

  /// Day 0 of the workbook is `epoch`.
  Cell show(double number, Date epoch) const;

 private:
  void read_bracket(std::string_view inside);
  std::string fill_mask(double number) const;

  bool has_year_ = false;
  std::size_t day_letters_ = 0;
  bool has_time_ = false;
  /// Whether the hours run on past 24.
  bool is_elapsed_ = false;
  bool is_percent_ = false;
  /// The format's own text, with a control character in the place of each digit.
  std::string mask_;
};

/// From a date, a time or a duration of ISO 8601, such as 2027-01-04T08:00:00 or PT0H20M0S; nothing for other text.
/// The result is in days, and for a date counts from `epoch`.
std::optional<double> parse_iso_moment(std::string_view text, Date epoch);

}  // namespace rondo::table
