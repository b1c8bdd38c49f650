// Excel workbooks.
#pragma once

#include <string>
#include <string_view>

#include "table/table.hpp"

namespace rondo::table {

/// Whether the bytes are a workbook of any kind, even one that `parse_xlsx` refuses.
bool is_workbook(std::string_view bytes);

/// The sheets of an .xlsx or an .ods file, with each formula's stored result. Throws InputError.
Workbook parse_xlsx(std::string_view bytes);

/// Text is never written as a formula. Sheet names are changed as far as Excel demands.
std::string format_xlsx(const Workbook& workbook);

}  // namespace rondo::table
