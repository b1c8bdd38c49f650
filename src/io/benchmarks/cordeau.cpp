// Cordeau's format: "type vehicles customers t", t lines of limits, then a row for each depot and customer.
#include <fmt/core.h>

#include <cmath>

#include "base/limits.hpp"
#include "io/benchmarks/benchmarks.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// Pattern codes are read as doubles, which hold this many bits exactly.
constexpr int most_days = 52;
constexpr int first_code_column = 7;

/// Where things are in the file.
struct Outline {
  int vehicles = 0;
  int customers = 0;
  int days = 1;
  int depots = 1;
  bool periodic = true;
  bool windows = false;
  int limit_lines = 0;

  int first_row() const { return 1 + limit_lines; }
  int first_customer() const { return first_row() + (periodic ? depots : 0); }
  int first_depot() const { return first_row() + (periodic ? 0 : customers); }
};

int code_count(const Line& row) { return row.whole(6, "the number of patterns", 0, limits::patterns); }

void check_length(const Lines& lines, const Outline& outline) {
  const int rows = lines.size() - outline.first_row();
  if (rows == outline.customers + outline.depots) return;
  lines.at(0).fail(fmt::format(
      "promises {} customers and {} depot(s), but {} rows follow; correct the header, or check that the file is whole",
      outline.customers, outline.depots, rows));
}

Outline read_outline(const Lines& lines, std::vector<std::string>& warnings) {
  const Line header = lines.at(0);
  const int type = header.whole(0, "the type", 0, 8);
  if (type != 1 && type != 2 && type != 5 && type != 6 && type != 8) {
    header.fail(fmt::format("Cordeau's type {} is not supported; use type 1, 2, 5, 6 or 8, or a JSON problem", type));
  }
  Outline outline{.vehicles = header.whole(1, "the number of vehicles", 1, limits::vehicles),
                  .customers = header.whole(2, "the number of customers", 1, limits::customers)};
  const int periods = header.whole(3, "the number of days or depots", 1, limits::depots);
  while (lines.at(outline.first_row(), "a depot or customer").size() == 2) ++outline.limit_lines;

  if (type == 8) {
    outline.days = periods;
    outline.depots = header.whole(4, "the number of depots", 1, limits::depots);
  } else {
    // A periodic file starts with its depot, numbered 0; a multi-depot file with customer 1.
    const Line first = lines.at(outline.first_row());
    outline.periodic = first.id(0) == "0" || code_count(first) == 0;
    (outline.periodic ? outline.days : outline.depots) = periods;
    const Line customer = lines.at(outline.first_customer(), "a customer");
    outline.windows = customer.size() > first_code_column + code_count(customer);
    const int body_type = (outline.periodic ? 1 : 2) + (outline.windows ? 4 : 0);
    if (body_type != type) {
      warnings.push_back(
          fmt::format("line 1: the header says type {}, but the rows are those of type {}; read as type {}", type,
                      body_type, body_type));
    }
  }
  if (outline.days > most_days)
    header.fail(fmt::format("pattern codes hold at most {} days; use a JSON problem", most_days));
  if (outline.limit_lines != periods && outline.limit_lines != outline.days * outline.depots) {
    header.fail(
        fmt::format("{} lines of duration and capacity follow; give one for each day or depot", outline.limit_lines));
  }
  check_length(lines, outline);
  if (const Line last = lines.at(lines.size() - 1); type == 8 && last.size() > first_code_column + code_count(last)) {
    warnings.emplace_back("type 8 has no time windows, so the last two columns are not used");
  }
  return outline;
}

Json place(const Line& row) { return {{"id", row.id(0)}, {"x", row.json(1, "x")}, {"y", row.json(2, "y")}}; }

Json window(const Line& row) {
  const int column = first_code_column + code_count(row);
  return {row.json(column, "the window's start"), row.json(column + 1, "the window's end")};
}

Json patterns(const Line& row, int days) {
  Json patterns = Json::array();
  for (int index = 0; index < code_count(row); ++index) {
    const double code = row.number(first_code_column + index, "a pattern code");
    if (code < 1 || code >= std::ldexp(1, days) || code != std::floor(code)) {
      row.fail(
          fmt::format("{} is not a pattern of {} days; use a code from 1 to {}", code, days, std::ldexp(1, days) - 1));
    }
    Json& pattern = patterns.emplace_back(Json::array());
    for (int day = 1; day <= days; ++day) {
      if ((static_cast<std::uint64_t>(code) >> (days - day) & 1) != 0) pattern.push_back(day);
    }
  }
  return patterns;
}

/// The line of limits for a depot's vehicles, which must be the same on all days.
Line limits_of(const Lines& lines, const Outline& outline, int depot) {
  if (!outline.periodic) return lines.at(1 + depot);
  Line first = lines.at(1);
  for (int index = 2; index <= outline.limit_lines; ++index) {
    const Line other = lines.at(index);
    if (other.number(0, "the duration") != first.number(0, "the duration") ||
        other.number(1, "the capacity") != first.number(1, "the capacity")) {
      other.fail("the limits differ between days; write a JSON problem with a vehicle entry for each");
    }
  }
  return first;
}

}  // namespace

bool is_cordeau(const Lines& lines) {
  const Line header = lines.at(0);
  return header.starts_with_number() && (header.size() == 4 || header.size() == 5) &&
         parse_number(split(header.text(), " \t")[1]);
}

Document read_cordeau(const Lines& lines) {
  std::vector<std::string> warnings;
  const Outline outline = read_outline(lines, warnings);
  Document document = blank_document("", outline.days);
  document.warnings = std::move(warnings);
  if (outline.periodic && outline.depots > 1) document.json["rules"]["same_depot"] = true;

  for (int depot = 0; depot < outline.depots; ++depot) {
    const Line row = lines.at(outline.first_depot() + depot);
    const Line limits = limits_of(lines, outline, depot);
    const bool single = outline.periodic && outline.depots == 1;
    Json vehicle = {{"id", single ? "vehicle" : fmt::format("vehicle{}", depot + 1)},
                    {"count", outline.vehicles},
                    {"start", row.id(0)},
                    {"capacity", limits.json(1, "the capacity")}};
    if (limits.number(0, "the duration") != 0) vehicle["max_duration"] = limits.json(0, "the duration");
    if (outline.windows) vehicle["shift"] = window(row);
    add_item(document, "depots", place(row), row);
    add_item(document, "vehicles", std::move(vehicle), limits);
  }
  for (int index = 0; index < outline.customers; ++index) {
    const Line row = lines.at(outline.first_customer() + index);
    Json customer = place(row);
    customer["service"] = row.json(3, "the service time");
    customer["demand"] = row.json(4, "the demand");
    if (outline.windows) customer["windows"] = Json::array({window(row)});
    // The frequency column is sometimes wrong, and the codes say the same.
    if (outline.periodic) customer["visits"] = {{"patterns", patterns(row, outline.days)}};
    const int columns = first_code_column + code_count(row) + (outline.windows || lines.at(0).size() == 5 ? 2 : 0);
    if (row.size() > columns)
      row.fail(fmt::format("has {} columns where {} are due; check the number of patterns", row.size(), columns));
    add_item(document, "customers", std::move(customer), row);
  }
  return document;
}

}  // namespace rondo::io
