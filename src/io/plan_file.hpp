// Opens a plan: a plan file, or driver sheets as a planner has edited them.
#pragma once

#include <string>
#include <vector>

#include "io/driver_sheets.hpp"

namespace rondo::io {

/// Tells the format by the content. Throws InputError.
Plan parse_plan_file(std::string bytes, const Problem& problem, std::vector<std::string>& warnings,
                     OnEdit on_edit = OnEdit::drop_exceptions);
/// Reads a plan that is meant for this very problem, and so must start on the same date.
Plan read_plan(const std::string& path, const Problem& problem, std::vector<std::string>& warnings);
/// Throws InputError, with `path` at its head, if both have dates and those differ.
void require_same_start(const Plan& plan, const Problem& problem, const std::string& path);

}  // namespace rondo::io
