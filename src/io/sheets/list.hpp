// Reads a sheet that has a row for each customer, depot or vehicle.
#pragma once

#include <vector>

#include "io/document/document.hpp"
#include "io/sheets/complaints.hpp"
#include "io/sheets/layout.hpp"
#include "io/sheets/row.hpp"

namespace rondo::io {

/// Every record has an id of its own: its id column's, or else its name, or else its number in the list, after
/// `prefix`. Bad rows become complaints, and what is skipped becomes a warning of the document.
std::vector<Record> read_list(const table::Sheet& sheet, const Layout& layout, std::string_view prefix,
                              Document& document, Complaints& complaints);

}  // namespace rondo::io
