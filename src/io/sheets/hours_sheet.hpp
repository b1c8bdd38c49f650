// A sheet of the customers' opening hours: with a row for each customer and date, or with the dates along the top.
#pragma once

#include "io/json/json_text.hpp"
#include "io/lists/complaints.hpp"

namespace rondo::io {

bool holds_hours(const table::Sheet& sheet);

/// The sheet's hours take the place of those that the list gives for the same days.
void add_hours(table::Sheet& sheet, Json& customers, Complaints& complaints, std::vector<std::string>& warnings);

}  // namespace rondo::io
