// OpenDocument spreadsheets, as LibreOffice saves them.
#pragma once

#include "table/archive.hpp"
#include "table/table.hpp"

namespace rondo::table {

/// Throws InputError.
Workbook read_ods(Archive& archive);

}  // namespace rondo::table
