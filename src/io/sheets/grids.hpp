// Sheets with labels down the side and along the top: travel matrices, and demand by date.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/cells/locale.hpp"
#include "io/json/json_text.hpp"
#include "io/lists/complaints.hpp"

namespace rondo::io {

struct Grid {
  std::vector<std::string> row_labels;
  std::vector<table::Cell> column_labels;
  /// Row by row; nothing for an empty cell, and infinity for a dash.
  std::vector<std::vector<std::optional<double>>> values;
  /// The sheet and row of each row.
  std::vector<std::string> origins;
};

/// Below any title: the index of the first row that is nearly as full as the fullest.
std::size_t top_row(const table::Sheet& sheet);
/// The id that a cell at the side or the top stands for.
std::string label_of(const table::Cell& cell);
/// A distance, a duration or a demand. A clock time counts in the `unit`. Throws an InputError without a place.
std::optional<double> read_grid_value(const table::Cell& cell, const Locale& locale, std::string_view unit);

Grid read_grid(const table::Sheet& sheet, Complaints& complaints, std::string_view unit = "");

/// Whether the sheet's columns are dates.
bool is_by_date(const table::Sheet& sheet);

/// A customer is visited on exactly the dates on which it has a demand. The dates give the horizon, unless it is set.
void add_dated_demand(const table::Sheet& sheet, Json& problem, Complaints& complaints);

}  // namespace rondo::io
