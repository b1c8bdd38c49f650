// Opens a plan: a plan file, or driver sheets as a planner has edited them.
#pragma once

#include <string>
#include <vector>

#include "model/plan.hpp"
#include "model/problem.hpp"
#include "table/table.hpp"

namespace rondo::io {

/// The order of the rows is the order of the stops. Times are passed over, since an edit makes them stale.
Plan read_driver_sheets(const table::Workbook& workbook, const Problem& problem, std::vector<std::string>& warnings);

/// Tells the format by the content. Throws InputError.
Plan parse_plan_file(std::string bytes, const Problem& problem, std::vector<std::string>& warnings);
Plan read_plan(const std::string& path, const Problem& problem, std::vector<std::string>& warnings);

}  // namespace rondo::io
