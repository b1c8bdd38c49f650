#include "io/sheets/grids.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "io/cells/quantities.hpp"
#include "io/cells/values.hpp"
#include "text/text.hpp"

namespace rondo::io {

using table::Cell;
using table::Row;

std::size_t top_row(const table::Sheet& sheet) {
  int most = 0;
  for (const Row& row : sheet.rows) most = std::max(most, row.filled());
  return std::ranges::find_if(
             sheet.rows, [&](const Row& row) { return row.filled() + 1 >= most && (row.filled() > 1 || most <= 2); }) -
         sheet.rows.begin();
}

std::string label_of(const Cell& cell) {
  if (!cell.text.starts_with(json_prefix)) return cell.text;
  const Json json = parse_json(std::string_view(cell.text).substr(json_prefix.size()));
  return json.is_string() ? json.get<std::string>() : json.dump();
}

std::optional<double> read_grid_value(const Cell& cell, const Locale& locale, std::string_view unit) {
  if (cell.empty()) return std::nullopt;
  if (cell.kind != Cell::Kind::number && (says_nothing(cell, ValueType::amount) || lowercase(cell.text) == "inf"))
    return infinity;
  const bool is_time = cell.text.find(':') != std::string::npos;
  const double value =
      is_time ? read_duration(cell, locale) / minutes_in(unit).value_or(1) : read_number(cell, locale, unit);
  if (value < 0) not_understood(cell.text, "0 or more");
  return value;
}

Grid read_grid(const table::Sheet& sheet, Complaints& complaints, std::string_view unit) {
  Grid grid;
  const std::size_t top = top_row(sheet);
  if (top + 1 >= sheet.rows.size()) {
    complaints.add("sheet " + in_quotes(sheet.name), "has no rows below its labels; fill it in, or remove it");
    return grid;
  }
  const Row& header = sheet.rows[top];
  const Row& first = sheet.rows[top + 1];
  const auto side = first.first_filled();
  // R writes no corner cell.
  const std::size_t skip =
      sheet.separator != 0 && header.cells.size() + 1 == first.cells.size() && !header[0].empty() ? 0 : side + 1;
  for (std::size_t column = skip; !header[column].empty(); ++column) grid.column_labels.push_back(header[column]);
  table::limit_cells(grid.column_labels.size() * (sheet.rows.size() - top - 1));

  const Locale locale = detect_locale(sheet);
  for (const Row& row : std::span(sheet.rows).subspan(top + 1)) {
    grid.row_labels.push_back(label_of(row[side]));
    grid.origins.push_back(place_of(sheet, row));
    auto& values = grid.values.emplace_back(grid.column_labels.size());
    // The rows of a half matrix end at its diagonal.
    const std::size_t least =
        first.cells.size() <= side + 2 ? std::min(values.size(), grid.values.size() - 1) : values.size();
    if (sheet.separator != 0 && (row.cells.size() < side + 1 + least || !row[side + 1 + values.size()].empty())) {
      complaints.add(grid.origins.back(), fmt::format("has {} values; give one for each of the {} labels",
                                                      row.cells.size() - 1, values.size()));
      continue;
    }
    for (std::size_t index = 0; index < values.size(); ++index) {
      const auto read = [&] { values[index] = read_grid_value(row[side + 1 + index], locale, unit); };
      complaints.guard(read, [&] { return place_of(sheet, row, side + 1 + index, grid.column_labels[index].text); });
    }
  }
  return grid;
}

bool is_by_date(const table::Sheet& sheet) {
  const std::size_t top = top_row(sheet);
  if (top >= sheet.rows.size() || sheet.rows[top].filled() < 2) return false;
  return std::ranges::all_of(std::span(sheet.rows[top].cells).subspan(1), [](const Cell& cell) {
    Scanner scanner(cell.text);
    return cell.empty() || scan_date(scanner, {.decimal_mark = {}, .day_first = true});
  });
}

void add_dated_demand(const table::Sheet& sheet, Json& problem, Complaints& complaints) {
  const Grid grid = read_grid(sheet, complaints);
  const Locale locale = detect_locale(sheet);
  std::vector<Date> dates;
  const auto read_dates = [&] {
    for (const Cell& label : grid.column_labels) dates.push_back(read_date(label.text, locale));
  };
  if (!complaints.guard(read_dates, [&] { return place_of(sheet, sheet.rows[top_row(sheet)]); }) || dates.empty())
    return;
  Json& horizon = problem["horizon"];
  horizon.emplace("start", format_date(std::ranges::min(dates)));
  const Date start =
      parse_date(horizon["start"].is_string() ? horizon["start"].get<std::string>() : "").value_or(dates.front());
  horizon.emplace("days", (std::ranges::max(dates) - start).count() + 1);
  horizon.emplace("cyclic", false);

  std::unordered_map<std::string, Json*> customers;
  for (Json& customer : problem["customers"]) customers[customer["id"].get<std::string>()] = &customer;
  for (std::size_t row = 0; row < grid.values.size(); ++row) {
    const auto customer = customers.find(grid.row_labels[row]);
    if (customer == customers.end()) {
      complaints.add(grid.origins[row], fmt::format("there is no customer {}; add it, or remove this row",
                                                    in_quotes(grid.row_labels[row])));
      continue;
    }
    Json days = Json::array();
    for (std::size_t column = 0; column < dates.size(); ++column) {
      const double demand = grid.values[row][column].value_or(0);
      const auto day = (dates[column] - start).count();
      if (demand == 0 || demand == infinity || day < 0 || horizon["days"] <= day) continue;
      days.push_back(format_date(dates[column]));
      (*customer->second)["by_day"][format_date(dates[column])]["demand"] = json_number(demand);
    }
    (*customer->second)["visits"] = days.empty() ? Json(false) : Json{{"patterns", Json::array({std::move(days)})}};
  }
}

}  // namespace rondo::io
