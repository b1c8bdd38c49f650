// Reads driver sheets as a plan, after drivers and planners have written in them.
#pragma once

#include <string>
#include <vector>

#include "model/plan.hpp"
#include "model/problem.hpp"
#include "table/table.hpp"

namespace rondo::io {

/// The order of the rows is the order of the stops. Times are passed over, since an edit makes them stale, and so are
/// the exceptions once a visit has been edited. Sheets with dates give the plan a `start`, from which its days count;
/// that need not be the problem's.
Plan read_driver_sheets(const table::Workbook& workbook, const Problem& problem, std::vector<std::string>& warnings);

}  // namespace rondo::io
