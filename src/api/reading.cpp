// Showing how a file is understood.
#include <charconv>
#include <map>

#include "api/inside.hpp"
#include "check/shortage.hpp"
#include "io/document/trace.hpp"
#include "io/lists/complaints.hpp"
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

}  // namespace rondo::v1
