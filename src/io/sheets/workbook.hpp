// A customer list, or a workbook with a sheet for each part of a problem.
#pragma once

#include "io/document/document.hpp"
#include "io/document/overrides.hpp"
#include "model/problem.hpp"
#include "table/table.hpp"

namespace rondo::io {

/// Tells each sheet's part by its name, and the customers' also by its headers. Throws one InputError for all bad
/// cells. Of the overrides it takes only the columns, and what decides how rows are read. `mappings` are sheets that
/// say what the user's own headers and values mean. The rows of the lists are left empty.
Document read_workbook(table::Workbook& workbook, const Overrides& overrides, const table::Workbook& mappings);

/// Reads only the customers' rows, as what they say about those of this problem.
Document read_customer_rows(table::Workbook& workbook, const Overrides& overrides, const table::Workbook& mappings,
                            const Problem& problem);

/// A workbook that reads back to this valid problem.
table::Workbook to_workbook(const Json& problem);

/// A small problem with the usual columns and a note on each, to be filled in.
table::Workbook template_workbook();

}  // namespace rondo::io
