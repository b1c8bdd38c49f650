// The files that a command writes: checked before the work, and written after it.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/terminal.hpp"

namespace rondo::cli {

/// It is in lower case, and has no dot.
std::string extension_of(const std::string& path);

/// Refuses an output that cannot be written, or that would replace one of the others, which are read or written too.
void check_own_output(const std::string& path, std::span<const std::string> others, Replacing replacing);
/// Refuses a name whose extension is not that of a report.
void check_report_name(const std::string& path);
/// Refuses a name whose extension promises another format than JSON.
void check_json_name(const std::string& path, std::string_view remedy);

/// "-" is standard output.
void write_output(const std::string& path, std::string_view bytes, Replacing replacing = Replacing::results);

/// Each is written in the format of its extension.
void write_reports(const Plan& plan, std::span<const std::string> paths);

}  // namespace rondo::cli
