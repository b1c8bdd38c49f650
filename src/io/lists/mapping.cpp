#include "io/lists/mapping.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/limits.hpp"
#include "io/cells/fields.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

std::string checked_field(std::string_view name, bool of_any_sheet) {
  if (lowercase(name) == "meta" || lowercase(name) == "ignore") return "meta";
  if (!meanings_of(name, customer_fields()).empty() || (of_any_sheet && recognise(name, vehicle_fields())))
    return std::string(name);
  std::vector<std::string_view> paths(customer_fields().size());
  std::ranges::transform(customer_fields(), paths.begin(), &Field::path);
  throw InputError(
      "", fmt::format("there is no field {}; {}", in_quotes(name), suggest(name, "see docs/spreadsheets.md", paths)));
}

}  // namespace

void add_column_flags(std::span<const std::string> flags, Mapping& mapping) {
  for (const std::string_view flag : flags) {
    try {
      const std::size_t equals = flag.find('=');
      if (equals == std::string_view::npos) throw InputError("", "write FIELD=HEADER, as in lat=Breite");
      mapping.push_back({std::string(trim(flag.substr(equals + 1))),
                         checked_field(trim(flag.substr(0, equals)), false),
                         {},
                         true,
                         true});
    } catch (const InputError& error) {
      throw InputError("--column " + in_quotes(flag), error.what());
    }
  }
}

void add_mapping_sheet(const table::Sheet& sheet, Mapping& mapping, Complaints& complaints) {
  if (sheet.rows.empty()) return;
  const table::Row& top = sheet.rows.front();
  const auto column_of = [&](std::initializer_list<std::string_view> names) {
    const auto is_it = [&](const table::Cell& cell) { return Scanner::is_one_of(cell.text, names); };
    const auto cell = std::ranges::find_if(top.cells, is_it);
    return cell == top.cells.end() ? std::string::npos : static_cast<std::size_t>(cell - top.cells.begin());
  };
  const std::size_t headers = column_of({"header", "column"});
  const std::size_t fields = column_of({"field"});
  const std::size_t values = column_of({"value"});
  const std::size_t meanings = column_of({"means", "meaning"});
  if ((values == std::string::npos) != (meanings == std::string::npos) || std::min(fields, values) == std::string::npos)
    return complaints.add(place_of(sheet, top), "is not the header of a mapping; write Header, Field, Value, Means");
  for (const table::Row& row : std::span(sheet.rows).subspan(1)) {
    const auto read = [&] {
      const std::string& header = row[headers].text;
      const std::string field = row[fields].empty() ? "" : checked_field(row[fields].text, true);
      if (row[values].empty() && (header.empty() || field.empty()))
        throw InputError("", "says too little; give a header and its field, or a value and what it means");
      auto column = std::ranges::find_if(
          mapping, [&](const MappedColumn& one) { return one.header == header && one.field == field; });
      if (column == mapping.end()) column = mapping.insert(column, {header, field});
      column->is_whole = column->is_whole || row[values].empty();
      if (!row[values].empty() && !column->values.emplace(simplify(row[values].text), row[meanings].text).second)
        throw InputError("", fmt::format("the value {} is given twice; keep one", in_quotes(row[values].text)));
    };
    complaints.guard(read, [&] { return place_of(sheet, row); });
    if (mapping.size() > limits::columns)
      throw InputError(place_of(sheet, row),
                       fmt::format("is past the limit of {} columns; remove some", limits::columns));
  }
}

}  // namespace rondo::io
