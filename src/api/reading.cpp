// Showing how a file is understood, and its cells.
#include <charconv>
#include <map>

#include "api/inside.hpp"
#include "check/shortage.hpp"
#include "io/document/trace.hpp"
#include "io/lists/complaints.hpp"
#include "io/sheets/tidy_sheets.hpp"
#include "table/xlsx.hpp"
#include "text/text.hpp"

namespace rondo::v1 {
namespace {

/// A message names a row as `io::place_of` does: by its sheet, if that has a name, and then by its number.
void attach_remark(std::string_view message, const table::Sheet& list, const std::map<int, Reading::Row*>& rows) {
  std::string lead = io::place_of(list, table::Row());
  lead.pop_back();
  for (std::size_t at = message.find(lead); at != std::string_view::npos; at = message.find(lead, at + 1)) {
    int number = 0;
    std::from_chars(message.data() + at + lead.size(), message.data() + message.size(), number);
    const auto row = rows.find(number);
    if (row == rows.end()) continue;
    std::vector<std::string>& remarks = row->second->remarks;
    if (remarks.empty() || remarks.back() != message) remarks.emplace_back(message);
  }
}

void add_list(io::Trace& trace, Reading& reading) {
  for (const auto& [header, field, unit] : trace.columns) reading.columns.push_back({header, field, unit});
  reading.rows.reserve(trace.list.rows.size());
  std::map<int, Reading::Row*> by_number;
  for (table::Row& row : trace.list.rows) {
    Reading::Row& shown = reading.rows.emplace_back();
    shown.number = row.number;
    shown.id = trace.ids[io::place_of(trace.list, row)];
    for (table::Cell& cell : std::exchange(row.cells, {})) shown.cells.push_back(std::move(cell.text));
    by_number.emplace(row.number, &shown);
  }
  for (const std::string_view line : split(reading.error, "\n")) attach_remark(line, trace.list, by_number);
  for (const std::string& warning : reading.warnings) attach_remark(warning, trace.list, by_number);
}

}  // namespace

Reading inspect(std::string bytes, const Settings& settings) {
  Reading reading;
  io::Trace trace;
  try {
    refuse_matrices(settings);
    io::Overrides overrides = overrides_of(settings);
    overrides.trace = &trace;
    io::ProblemFile file = with_public_errors(
        [&] { return io::parse_problem(std::move(bytes), settings.name, overrides, io::KeepJson::yes); });
    reading.json = std::move(file.json);
    reading.warnings = std::move(file.warnings);
    std::ranges::move(rondo::check::find_shortages(file.problem), std::back_inserter(reading.warnings));
  } catch (const InputError& error) {
    reading.error = error.what();
    reading.warnings = std::move(trace.warnings);
  }
  for (const auto& [id, address, outcome, detail] : trace.lookups)
    reading.addresses.push_back({id, address, outcome, detail});
  add_list(trace, reading);
  return reading;
}

Sheets read_sheets(std::string bytes, const Settings& settings) {
  refuse_matrices(settings);
  return with_public_errors([&] {
    Sheets all;
    table::Workbook workbook =
        io::parse_as_sheets(std::move(bytes), settings.name, overrides_of(settings), all.warnings);
    for (auto& [own, part, fields] : io::tidy_sheets(std::move(workbook), settings.columns, all.warnings)) {
      Sheet& sheet = all.sheets.emplace_back(Sheet{own.name, {}, std::move(part), std::move(fields)});
      for (table::Row& row : own.rows) {
        std::vector<Sheet::Cell>& cells = sheet.rows.emplace_back();
        for (table::Cell& cell : row.cells) {
          // A number whose format adds a unit or leading zeros stays the text that it shows.
          const bool is_plain =
              cell.kind == table::Cell::Kind::number && table::Cell::number(cell.value).text == cell.text;
          cells.push_back(is_plain ? Sheet::Cell(cell.value) : Sheet::Cell(std::move(cell.text)));
        }
      }
    }
    return all;
  });
}

std::string format_sheets(const std::vector<Sheet>& sheets) {
  table::Workbook workbook;
  for (const Sheet& sheet : sheets) {
    table::Sheet& own = workbook.emplace_back(table::Sheet{sheet.name});
    for (const std::vector<Sheet::Cell>& row : sheet.rows) {
      std::vector<table::Cell>& cells = own.rows.emplace_back().cells;
      for (const Sheet::Cell& cell : row) {
        const double* const number = std::get_if<double>(&cell);
        cells.push_back(number != nullptr ? table::Cell::number(*number) : table::Cell(std::get<std::string>(cell)));
      }
    }
  }
  return with_public_errors([&] { return table::format_xlsx(workbook); });
}

}  // namespace rondo::v1
