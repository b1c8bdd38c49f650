#include "io/sheets/hours_sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "io/lists/layout.hpp"
#include "io/sheets/grids.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

bool gives_hours(const Column& column) {
  const ValueType type = column.meaning.field->type;
  return type == ValueType::hours || type == ValueType::opens || type == ValueType::closes ||
         type == ValueType::pause || type == ValueType::weekday || type == ValueType::closed;
}

/// In such a sheet, a column of dates says when the hours hold.
std::optional<Layout> layout_of(const table::Sheet& sheet) {
  static const MappedColumn dates{.header = "date", .field = "visit_days", .is_whole = true};
  return find_layout(sheet, {customer_fields(), {dates}});
}

const Column* ids_of(const Layout& layout) {
  return layout.find("id") != nullptr ? layout.find("id") : layout.find("name");
}

table::Sheet as_rows(const table::Sheet& grid) {
  table::Sheet sheet{grid.name};
  sheet.add({"ID", "Date", "Opening hours"});
  const table::Row& top = grid.rows[top_row(grid)];
  for (const table::Row& row : std::span(grid.rows).subspan(top_row(grid) + 1)) {
    for (std::size_t column = 1; column < top.cells.size(); ++column) {
      if (!row[column].empty())
        sheet.rows.push_back({.cells = {row[0], top[column], row[column]}, .number = row.number});
    }
  }
  return sheet;
}

}  // namespace

bool holds_hours(const table::Sheet& sheet) try {
  if (is_by_date(sheet)) return true;
  const std::optional<Layout> layout = layout_of(sheet);
  return layout && !layout->has_coordinates() && ids_of(*layout) != nullptr &&
         std::ranges::any_of(layout->columns, gives_hours);
} catch (const InputError&) {
  return false;
}

void add_hours(table::Sheet& sheet, Json& customers, Complaints& complaints, std::vector<std::string>& warnings) {
  if (is_by_date(sheet)) sheet = as_rows(sheet);
  const Layout layout = layout_of(sheet).value();
  warnings.insert(warnings.end(), layout.warnings.begin(), layout.warnings.end());
  const Column* const days = layout.find("visit_days");
  for (const Column& column : layout.columns) {
    if (!column.carried() && !gives_hours(column) && &column != days && column.meaning.field->type != ValueType::text)
      warnings.push_back(
          fmt::format("{}{}: is not used, since this sheet gives only hours; move it to the customers' sheet",
                      sheet_prefix(sheet), place_of(column.source, column.header)));
  }
  std::unordered_map<std::string, Json*> known;
  for (const char* key : {"id", "name"}) {
    for (Json& customer : customers) known.emplace(customer.value(key, ""), &customer);
  }
  RecordBuilder builder(layout.style);
  std::set<std::pair<const Json*, std::string>> given;
  for (const std::size_t index : layout.body) {
    const table::Row& row = sheet.rows[index];
    const auto read = [&] {
      const auto customer = known.find(row[ids_of(layout)->source].text);
      if (customer == known.end())
        throw InputError("", fmt::format("there is no customer {}; add it, or remove this row",
                                         in_quotes(row[ids_of(layout)->source].text)));
      builder.begin(0);
      for (const Column& column : layout.columns) {
        if (gives_hours(column)) builder.add(row[column.source], column.meaning);
      }
      Json hours = builder.finish().json;
      Json& own = *customer->second;
      if (days == nullptr || row[days->source].empty()) {
        for (const char* key : {"id", "visits"}) hours.erase(key);
        return own.merge_patch(hours);
      }
      static const Meaning dates = recognise("closed", customer_fields()).value();
      for (const Json& day :
           hours.contains("windows") ? read_value(row[days->source], dates, layout.style.locale) : Json()) {
        const std::string key = day.is_string() ? day.get<std::string>() : day.dump();
        Json& windows = own["by_day"][key]["windows"];
        // A second row for a day is its afternoon.
        if (given.emplace(&own, key).second) windows = Json::array();
        windows.insert(windows.end(), hours["windows"].begin(), hours["windows"].end());
      }
    };
    complaints.guard(read, [&] { return place_of(sheet, row); });
  }
}

}  // namespace rondo::io
