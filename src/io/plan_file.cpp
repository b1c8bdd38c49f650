#include "io/plan_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/error.hpp"
#include "io/bytes/encoding.hpp"
#include "io/bytes/files.hpp"
#include "io/cells/fields.hpp"
#include "io/schema/plan_json.hpp"
#include "table/csv.hpp"
#include "table/xlsx.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

using Routes = std::map<std::pair<Day, std::string>, std::vector<PlannedStop>>;

/// Reads one sheet. A blank day or vehicle is that of the row above.
class DriverSheet {
 public:
  DriverSheet(const table::Sheet& sheet, const Problem& problem, std::vector<std::string>& warnings)
      : sheet_(sheet),
        problem_(problem),
        warnings_(warnings),
        vehicle_(problem.find_vehicle(sheet.name) ? sheet.name : "") {}

  /// Returns whether the sheet has stops at all.
  bool read(Routes& routes) {
    bool has_header = false;
    for (const table::Row& row : sheet_.rows) {
      if (take_header(row)) {
        has_header = true;
      } else if (has_header) {
        row_ = &row;
        read_row(routes);
      }
    }
    return has_header;
  }

 private:
  bool take_header(const table::Row& row) {
    std::map<std::string, std::size_t> columns;
    for (std::size_t column = 0; column < row.cells.size(); ++column)
      columns.emplace(squeeze(row[column].text), column);
    if (!columns.contains("id") || (!columns.contains("day") && !columns.contains("date"))) return false;
    columns_ = std::move(columns);
    return true;
  }

  std::string text(const std::string& header) const {
    const auto column = columns_.find(header);
    return column == columns_.end() ? "" : std::string(table::strip((*row_)[column->second].text));
  }

  std::string place() const {
    return fmt::format("{}row {}", sheet_.name.empty() ? "" : sheet_.name + ", ", row_->number);
  }

  void read_day() {
    const std::optional<Date> date = parse_date(text("date"));
    const std::optional<Date> start = problem_.horizon().start;
    const std::optional<Day> by_date =
        date && start ? std::optional(static_cast<Day>((*date - *start).count())) : std::nullopt;
    if (text("day").empty()) {
      if (!text("date").empty() && !by_date)
        throw InputError(place(),
                         fmt::format("cannot tell the day of {}; write its number under Day", in_quotes(text("date"))));
      day_ = by_date ? by_date : day_;
      return;
    }
    const double number = parse_number(replace_all(text("day"), ",", ".")).value_or(0);
    if (number < 1 || number > limits::days || number != std::floor(number))
      throw InputError(place(), fmt::format("the day is {}; write its number, from 1", in_quotes(text("day"))));
    day_ = static_cast<Day>(number) - 1;
    if (by_date && by_date != day_)
      throw InputError(place(), fmt::format("day {} is not {}; change both, or clear one", *day_ + 1, text("date")));
  }

  void read_row(Routes& routes) {
    const std::string kind = lowercase(text("kind"));
    if (kind == "unserved" || row_->filled() == 0) return;
    read_day();
    if (std::string name = text("vehicle"); !name.empty()) {
      if (name.starts_with('\'') && !problem_.find_vehicle(name)) name.erase(0, 1);
      if (problem_.find_vehicle(sheet_.name) && name != sheet_.name)
        warnings_.push_back(
            fmt::format("{}: the stop goes to {}, as its Vehicle says, and not to this sheet's", place(), name));
      vehicle_ = std::move(name);
    }
    if (kind == "start" || kind == "end" || kind == "break") return;
    const auto* const known = std::ranges::find(stop_kind_names, kind.empty() ? "customer" : kind);
    if (known == stop_kind_names.end())
      throw InputError(
          place(), fmt::format("the kind is {}; write customer, reload, supply or wait, or nothing", in_quotes(kind)));
    PlannedStop stop{text("id"), {}, {}, {}, static_cast<StopKind>(known - stop_kind_names.begin())};
    // The apostrophe keeps a spreadsheet program from running the text.
    if (stop.id.starts_with('\'') && !problem_.find(stop.kind, stop.id)) stop.id.erase(0, 1);
    if (stop.id.empty() || !day_ || vehicle_.empty())
      throw InputError(place(), fmt::format("has no {}; fill it in, or delete the row", stop.id.empty() ? "ID"
                                                                                        : !day_         ? "day"
                                                                                                        : "vehicle"));
    routes[{*day_, vehicle_}].push_back(std::move(stop));
  }

  const table::Sheet& sheet_;
  const Problem& problem_;
  std::vector<std::string>& warnings_;
  std::map<std::string, std::size_t> columns_;
  const table::Row* row_ = nullptr;
  std::optional<Day> day_;
  std::string vehicle_;
};

}  // namespace

Plan read_driver_sheets(const table::Workbook& workbook, const Problem& problem, std::vector<std::string>& warnings) {
  Routes routes;
  bool has_stops = false;
  for (const table::Sheet& sheet : workbook)
    has_stops = DriverSheet(sheet, problem, warnings).read(routes) || has_stops;
  if (!has_stops)
    throw InputError("", "has no columns Day and ID; give a plan in JSON, or the .xlsx or .csv report of one");
  Plan plan;
  plan.problem = problem.name();
  plan.is_costed = false;
  for (auto& [key, stops] : routes) plan.routes.push_back({key.first, key.second, {}, {}, {}, std::move(stops), false});
  return plan;
}

Plan parse_plan_file(std::string bytes, const Problem& problem, std::vector<std::string>& warnings) {
  if (table::is_workbook(bytes)) return read_driver_sheets(table::parse_xlsx(bytes), problem, warnings);
  const std::string text = decode(std::move(bytes), warnings);
  if (trim(text).empty() || trim(text).find_first_of("{[/") == 0) return parse_plan(text);
  return read_driver_sheets({table::parse_csv(text)}, problem, warnings);
}

Plan read_plan(const std::string& path, const Problem& problem, std::vector<std::string>& warnings) {
  std::string bytes = read_file(path);
  try {
    return parse_plan_file(std::move(bytes), problem, warnings);
  } catch (const InputError& error) {
    throw InputError(path, error.what());
  }
}

}  // namespace rondo::io
