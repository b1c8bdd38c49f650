// Sheets with labels down the side and along the top: travel matrices, and demand by date.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/json/json_text.hpp"
#include "io/sheets/complaints.hpp"

namespace rondo::io {

struct Grid {
  std::vector<std::string> row_labels;
  std::vector<table::Cell> column_labels;
  /// Row by row; nothing for an empty cell.
  std::vector<std::vector<std::optional<double>>> values;
  /// The sheet and row of each row.
  std::vector<std::string> origins;
};

Grid read_grid(const table::Sheet& sheet, Complaints& complaints);

/// The rows of a matrix for the problem file, in the order of `ids`. An empty cell is no road.
Json matrix_json(const Grid& grid, const std::vector<std::string>& ids, const table::Sheet& sheet,
                 Complaints& complaints);

/// Whether the sheet's columns are dates.
bool is_by_date(const table::Sheet& sheet);

/// A customer is visited on exactly the dates on which it has a demand. The dates give the horizon, unless it is set.
void add_dated_demand(const table::Sheet& sheet, Json& problem, Complaints& complaints);

}  // namespace rondo::io
