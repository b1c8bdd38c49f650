#include "cli/outputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "cli/terminal.hpp"
#include "io/files.hpp"
#include "model/error.hpp"
#include "report/formats.hpp"
#include "text/text.hpp"

namespace rondo::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 5> report_extensions{".html", ".xlsx", ".csv", ".geojson", ".ics"};

bool is_report(const std::string& path) { return std::ranges::count(report_extensions, extension_of(path)) > 0; }

std::string calendar_of(const report::Digest& digest) {
  const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  const Date today = std::chrono::floor<std::chrono::days>(now);
  const Date monday = today + (std::chrono::Monday - std::chrono::weekday(today));
  const std::optional<Date> start = digest.problem.horizon().start;
  if (!start)
    complain(fmt::format("warning: the problem has no start date, so the calendar starts on {}; set one with --start",
                         format_date(monday)));
  return report::to_ics(digest, start.value_or(monday), now);
}

void follow_roads(const io::RoadServer& server, report::Digest& digest) {
  std::vector<std::vector<Point>> lines(digest.rounds.size());
  std::ranges::transform(digest.rounds, lines.begin(), &report::Round::line);
  lines = io::fetch_shapes(server, lines);
  for (std::size_t index = 0; index < lines.size(); ++index) digest.rounds[index].line = std::move(lines[index]);
}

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
  report::Digest digest(file.problem, plan);
  std::optional<io::RoadServer> roads = file.roads;
  for (const std::string& path : paths) {
    const std::string extension = extension_of(path);
    if (roads && (extension == ".html" || extension == ".geojson"))
      follow_roads(*std::exchange(roads, std::nullopt), digest);
    io::write_file(path, extension == ".html"      ? report::to_html(digest)
                         : extension == ".xlsx"    ? report::to_xlsx(digest)
                         : extension == ".csv"     ? report::to_csv(digest)
                         : extension == ".geojson" ? report::to_geojson(digest)
                                                   : calendar_of(digest));
  }
  return digest.faults;
}

}  // namespace rondo::cli
