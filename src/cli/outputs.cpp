#include "cli/outputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "api/reports.hpp"
#include "base/error.hpp"
#include "cli/terminal.hpp"
#include "io/bytes/files.hpp"
#include "text/text.hpp"

namespace rondo::cli {
namespace {

namespace fs = std::filesystem;

bool is_report(const std::string& path) { return api::is_report(extension_of(path)); }

}  // namespace

std::string extension_of(const std::string& path) { return lowercase(fs::path(path).extension().string()); }

void check_output(const std::string& path, std::span<const std::string> others) {
  if (path.empty() || path == "-") return;
  std::error_code ignored;
  const auto resolved = [&](const fs::path& name) {
    return fs::weakly_canonical(fs::absolute(name, ignored), ignored);
  };
  for (const std::string& other : others) {
    if (other.empty()) continue;
    if (fs::equivalent(path, other, ignored) || resolved(path) == resolved(other)) {
      throw InputError(
          path,
          "is the problem itself, or another file of this command, which would be lost; choose another output file");
    }
    if (extension_of(path) == ".csv" && fs::equivalent(resolved(path).parent_path(), other, ignored)) {
      throw InputError(path, "would become a sheet of the problem; write it to another folder");
    }
  }
  io::require_writable(path);
}

void check_report_name(const std::string& path) {
  if (!is_report(path))
    throw InputError(path, "is not the name of a report; end it in .html, .xlsx, .csv, .geojson or .ics");
}

void check_json_name(const std::string& path, std::string_view remedy) {
  const std::string extension = extension_of(path);
  if (is_report(path) || extension == ".lp" || extension == ".mps")
    throw InputError(path, fmt::format("would hold JSON; {}", remedy));
}

void write_output(const std::string& path, std::string_view bytes) {
  if (path == "-") {
    print(bytes);
  } else {
    io::write_file(path, bytes);
  }
}

std::vector<std::string> write_reports(const io::ProblemFile& file, const Plan& plan,
                                       std::span<const std::string> paths) {
  if (paths.empty()) return {};
  api::Reports reports(file, plan);
  for (const std::string& path : paths) {
    if (extension_of(path) == ".ics" && !file.problem.horizon().start) {
      complain(fmt::format("warning: the problem has no start date, so the calendar starts on {}; set one with --start",
                           format_date(api::first_date(file.problem.horizon()))));
    }
    io::write_file(path, reports.format(extension_of(path)));
  }
  return reports.faults();
}

}  // namespace rondo::cli
