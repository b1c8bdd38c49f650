#include "io/sheets/tidy_sheets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/lists/tracing.hpp"
#include "io/sheets/fleet.hpp"
#include "io/sheets/parts.hpp"

namespace rondo::io {
namespace {

void tidy_list(TidySheet& tidy, const ListContext& context, std::vector<std::string>& warnings) {
  std::optional<Layout> layout;
  try {
    layout = find_layout(tidy.sheet, context);
  } catch (const InputError&) {
    // Whoever reads the list as a problem is told, and can mend it as a table.
  }
  Trace trace;
  trace_list(tidy.sheet, layout ? &*layout : nullptr, trace);
  if (const std::size_t below = layout ? tidy.sheet.rows.size() - layout->header.first_of_body : 0;
      below > trace.list.rows.size())
    warnings.push_back(
        fmt::format("{} row(s) that are totals, remarks or headers are left out", below - trace.list.rows.size()));
  for (const table::Row& row : trace.list.rows) trace.columns.resize(std::max(trace.columns.size(), row.cells.size()));
  table::Row header;
  std::set<std::string> taken;
  for (std::size_t column = 0; column < trace.columns.size(); ++column) {
    std::string name = trace.columns[column].header;
    // The wording has what the rows of groups and units say.
    const bool is_mapped = std::ranges::count(context.mapping, name, &MappedColumn::header) > 0;
    if (layout && column < layout->header.headings.size() && !is_mapped) name = layout->header.headings[column].wording;
    if (name.empty() || taken.contains(name))
      name += (name.empty() ? "column " : ", column ") + table::column_name(column);
    header.cells.emplace_back(*taken.insert(name).first);
    tidy.fields.push_back(trace.columns[column].field);
  }
  tidy.sheet.rows = std::move(trace.list.rows);
  tidy.sheet.rows.insert(tidy.sheet.rows.begin(), std::move(header));
}

/// A column of the customers is known for one of drivers by these.
FleetNames names_in(const TidySheet& fleet) {
  Json vehicles = Json::array();
  const auto ids = static_cast<std::size_t>(std::ranges::find(fleet.fields, "id") - fleet.fields.begin());
  for (const table::Row& row : std::span(fleet.sheet.rows).subspan(1)) vehicles.push_back({{"id", row[ids].text}});
  return names_of_fleet(vehicles);
}

}  // namespace

std::vector<TidySheet> tidy_sheets(table::Workbook workbook, std::span<const std::string> columns,
                                   std::vector<std::string>& warnings) {
  Parts parts = parts_by_name(workbook);
  ListContext customers{customer_fields()};
  Complaints complaints;
  if (parts.contains(Part::mapping)) add_mapping_sheet(*parts[Part::mapping], customers.mapping, complaints);
  const ListContext vehicles{vehicle_fields(), customers.mapping};
  add_column_flags(columns, customers.mapping);
  // A newer list need not have each column that the flags name.
  for (MappedColumn& column : customers.mapping) column.is_required = false;
  Document document;
  settle_other_sheets(workbook, customers.mapping, parts, document);
  std::vector<TidySheet> sheets;
  for (table::Sheet& sheet : workbook) {
    if (sheet.rows.empty()) continue;
    TidySheet& tidy = sheets.emplace_back();
    for (const auto& [part, name] : {std::pair(Part::customers, "customers"),
                                     {Part::vehicles, "vehicles"},
                                     {Part::depots, "depots"},
                                     {Part::settings, "settings"},
                                     {Part::mapping, "mapping"}}) {
      if (parts.contains(part) && parts[part] == &sheet) tidy.part = name;
    }
    tidy.sheet = std::move(sheet);
    if (tidy.part != "vehicles") continue;
    tidy_list(tidy, vehicles, warnings);
    customers.fleet = names_in(tidy);
  }
  if (const auto list = std::ranges::find(sheets, "customers", &TidySheet::part); list != sheets.end()) {
    customers.takes_any_table = true;
    tidy_list(*list, customers, warnings);
  }
  return sheets;
}

}  // namespace rondo::io
