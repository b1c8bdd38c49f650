// Builds one customer, depot or vehicle from the cells of a row.
#pragma once

#include <optional>

#include "io/cells/frequency.hpp"
#include "io/cells/values.hpp"

namespace rondo::io {

struct Record {
  Json json = Json::object();
  std::optional<Frequency> frequency;
  bool is_depot = false;
  /// Its sheet and row.
  std::string origin;
};

/// Throws InputErrors without a place.
class RecordBuilder {
 public:
  explicit RecordBuilder(const Locale& locale) : locale_(locale) {}

  void add(const table::Cell& cell, const Meaning& meaning);
  /// Settles what several cells say together.
  Record finish();

 private:
  void add_hours(const table::Cell& cell, const Meaning& meaning);
  void add_weekday(const table::Cell& cell, const Meaning& meaning);
  void finish_hours();
  void finish_visits();

  const Locale& locale_;
  Record record_;
  /// From separate columns for the two ends.
  std::optional<Window> span_;
  bool span_is_shift_ = false;
  bool has_weekday_hours_ = false;
  Json closed_;
  std::vector<Weekdays> visit_weekdays_;
  Json visit_days_;
};

}  // namespace rondo::io
