// Reads a sheet that has a row for each customer, depot or vehicle, or for each of a customer's visits.
#pragma once

#include <vector>

#include "io/document/document.hpp"
#include "io/lists/layout.hpp"

namespace rondo::io {

/// Every record has an id of its own: its id column's, or else its name, or else its number in the list, after
/// `prefix`. Bad rows become complaints, and doubts become warnings of the document. The rows are emptied as they are
/// read, so that a long list is never in memory twice.
std::vector<Record> read_list(table::Sheet& sheet, const Layout& layout, std::string_view prefix, Document& document,
                              Complaints& complaints);

}  // namespace rondo::io
