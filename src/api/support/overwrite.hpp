// Keeps a plan or a report from replacing a file that somebody has filled in.
#pragma once

#include <string>

namespace rondo::api {

/// Throws InputError if the file exists and holds a problem, or is a workbook that is no report. This goes by the
/// content, so it also protects files that the present command does not read.
void refuse_to_replace_a_problem(const std::string& path);

}  // namespace rondo::api
