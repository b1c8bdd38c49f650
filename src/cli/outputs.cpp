#include "cli/outputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <filesystem>

namespace rondo::cli {
namespace {

namespace fs = std::filesystem;

bool is_report(const std::string& path) {
  return std::ranges::count(std::array{"html", "xlsx", "csv", "geojson", "ics"}, extension_of(path)) > 0;
}

std::string coming_monday() {
  using namespace std::chrono;
  const sys_days today = floor<days>(system_clock::now());
  const year_month_day date = today + (Monday - weekday(today));
  return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

bool lies_on_a_plane(const Problem& problem) {
  const Model model = problem.model();
  const auto has_x = [](const auto& place) { return place.x.has_value(); };
  return std::ranges::any_of(model.depots, has_x) || std::ranges::any_of(model.customers, has_x);
}

}  // namespace

std::string extension_of(const std::string& path) {
  std::string extension = fs::path(path).extension().string().erase(0, 1);
  for (char& letter : extension)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return extension;
}

void check_own_output(const std::string& path, std::span<const std::string> others, Replacing replacing) {
  if (path.empty() || path == "-") return;
  std::error_code ignored;
  const auto resolved = [&](const fs::path& name) {
    return fs::weakly_canonical(fs::absolute(name, ignored), ignored);
  };
  for (const std::string& other : others) {
    if (other.empty()) continue;
    if (fs::equivalent(path, other, ignored) || resolved(path) == resolved(other)) {
      refuse(path,
             "is the problem itself, or another file of this command, which would be lost; choose another output file");
    }
    if (extension_of(path) == "csv" && fs::equivalent(resolved(path).parent_path(), other, ignored)) {
      refuse(path, "would become a sheet of the problem; write it to another folder");
    }
  }
  check_output(path, replacing);
}

void check_report_name(const std::string& path) {
  if (!is_report(path)) refuse(path, "is not the name of a report; end it in .html, .xlsx, .csv, .geojson or .ics");
}

void check_json_name(const std::string& path, std::string_view remedy) {
  const std::string extension = extension_of(path);
  if (is_report(path) || extension == "lp" || extension == "mps")
    refuse(path, fmt::format("would hold JSON; {}", remedy));
}

void write_output(const std::string& path, std::string_view bytes, Replacing replacing) {
  if (path == "-") {
    print(bytes);
  } else {
    write_file(path, bytes, replacing);
  }
}

void write_reports(const Plan& plan, std::span<const std::string> paths) {
  for (const std::string& path : paths) {
    if (extension_of(path) == "ics" && !plan.problem().start()) {
      complain(fmt::format("warning: the problem has no start date, so the calendar starts on {}; set one with --start",
                           coming_monday()));
    }
    if (extension_of(path) == "geojson" && lies_on_a_plane(plan.problem())) {
      complain(
          "warning: GeoJSON holds longitudes and latitudes (WGS 84), but this problem has x and y of a plane, which "
          "map "
          "programs will misplace; give lat and lon, or set the layer's coordinate system in that program");
    }
    plan.write(path);
  }
}

}  // namespace rondo::cli
