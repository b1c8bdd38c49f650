#include "io/sheets/grids.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "io/cells/quantities.hpp"
#include "io/cells/values.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

using table::Cell;
using table::Row;

/// Below any title: the first row that is nearly as full as the fullest.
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

using Positions = std::unordered_map<std::string, std::size_t>;

Positions positions_of(const std::vector<std::string>& labels, const std::string& place, Complaints& complaints) {
  Positions positions;
  for (std::size_t index = 0; index < labels.size(); ++index) {
    if (positions.emplace(labels[index], index).second) continue;
    complaints.add(place, fmt::format("the label {} stands twice; list each place once", in_quotes(labels[index])));
  }
  return positions;
}

}  // namespace

Grid read_grid(const table::Sheet& sheet, Complaints& complaints) {
  Grid grid;
  const std::size_t top = top_row(sheet);
  if (top + 1 >= sheet.rows.size()) {
    complaints.add("sheet " + in_quotes(sheet.name), "has no rows below its labels; fill it in, or remove it");
    return grid;
  }
  const Row& header = sheet.rows[top];
  const Row& first = sheet.rows[top + 1];
  const auto side = static_cast<std::size_t>(std::ranges::find_if_not(first.cells, &Cell::empty) - first.cells.begin());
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
    if (sheet.separator != 0 &&
        (row.cells.size() < side + 1 + values.size() || !row[side + 1 + values.size()].empty())) {
      complaints.add(grid.origins.back(), fmt::format("has {} values; give one for each of the {} labels",
                                                      row.cells.size() - 1, values.size()));
      continue;
    }
    for (std::size_t index = 0; index < values.size(); ++index) {
      const Cell& cell = row[side + 1 + index];
      if (cell.kind != Cell::Kind::number && (says_nothing(cell, ValueType::amount) || lowercase(cell.text) == "inf"))
        continue;
      const auto read = [&] {
        const bool is_time = cell.text.find(':') != std::string::npos;
        values[index] = is_time ? read_duration(cell, locale) : read_number(cell, locale);
        if (*values[index] < 0) not_understood(cell.text, "0 or more");
      };
      complaints.guard(read, [&] { return place_of(sheet, row, side + 1 + index, grid.column_labels[index].text); });
    }
  }
  return grid;
}

Json matrix_json(const Grid& grid, const std::vector<std::string>& ids, const table::Sheet& sheet,
                 Complaints& complaints) {
  const std::string place = "sheet " + in_quotes(sheet.name);
  std::vector<std::string> column_labels(grid.column_labels.size());
  std::ranges::transform(grid.column_labels, column_labels.begin(), label_of);
  const Positions rows = positions_of(grid.row_labels, place, complaints);
  const Positions columns = positions_of(column_labels, place, complaints);
  std::vector<std::size_t> order;
  for (const std::string& id : ids) {
    if (rows.contains(id) && columns.contains(id)) {
      order.push_back(columns.at(id));
    } else {
      complaints.add(place,
                     fmt::format("has no {} for {}; add it", rows.contains(id) ? "column" : "row", in_quotes(id)));
    }
  }
  Json matrix = Json::array();
  for (std::size_t from = 0; from < ids.size() && order.size() == ids.size(); ++from) {
    const auto& values = grid.values[rows.at(ids[from])];
    Json& row = matrix.emplace_back(Json::array());
    for (std::size_t to = 0; to < ids.size(); ++to)
      row.push_back(values[order[to]] ? json_number(*values[order[to]]) : Json());
  }
  return matrix;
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
      if (demand == 0 || day < 0 || horizon["days"] <= day) continue;
      days.push_back(format_date(dates[column]));
      (*customer->second)["by_day"][format_date(dates[column])]["demand"] = json_number(demand);
    }
    (*customer->second)["visits"] = days.empty() ? Json(false) : Json{{"patterns", Json::array({std::move(days)})}};
  }
}

}  // namespace rondo::io
