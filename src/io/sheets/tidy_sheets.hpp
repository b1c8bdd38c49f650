// A workbook whose lists can be edited as tables.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "table/table.hpp"

namespace rondo::io {

struct TidySheet {
  table::Sheet sheet;
  /// It is "customers", "vehicles", "depots", "settings", "mapping", or empty for any other sheet.
  std::string part = {};
  /// For the first two parts, each column has its field. It is empty while the header is not understood as a whole.
  std::vector<std::string> fields = {};
};

/// The lists of the customers and the vehicles get one row of headers, which all differ, and lose their titles, totals
/// and remarks. `columns` are as for --column. Throws InputError if no sheet lists customers.
std::vector<TidySheet> tidy_sheets(table::Workbook workbook, std::span<const std::string> columns,
                                   std::vector<std::string>& warnings);

}  // namespace rondo::io
