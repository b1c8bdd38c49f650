#include "io/sheets/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/limits.hpp"
#include "io/sheets/complaints.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::size_t rows_to_search = 30;

Meaning carried_as(const std::string& header) {
  return *recognise("meta." + std::string(utf8_prefix(header, 200)), {});
}

struct Choice {
  std::string header;
  std::optional<Meaning> meaning;
};

Choice read_choice(const std::string& text, std::span<const Field> fields) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos)
    throw InputError("--column " + in_quotes(text), "write FIELD=HEADER, as in lat=Breite");
  const std::string_view name = trim(std::string_view(text).substr(0, equals));
  Choice choice{std::string(trim(std::string_view(text).substr(equals + 1))), recognise(name, fields)};
  if (lowercase(name) == "meta" || lowercase(name) == "ignore") return {choice.header, std::nullopt};
  if (choice.meaning) return choice;
  std::vector<std::string_view> paths(fields.size());
  std::ranges::transform(fields, paths.begin(), &Field::path);
  throw InputError("--column " + in_quotes(text),
                   fmt::format("there is no field {}; did you mean \"{}\"?", in_quotes(name), nearest(name, paths)));
}

std::optional<std::size_t> find_header_row(const table::Sheet& sheet, std::span<const Field> fields,
                                           std::span<const Choice> choices) {
  std::optional<std::size_t> best;
  std::ptrdiff_t most = 0;
  for (std::size_t index = 0; index < std::min(sheet.rows.size(), rows_to_search); ++index) {
    const std::span cells(sheet.rows[index].cells);
    std::map<std::string, int> known;
    for (const table::Cell& cell : cells.first(std::min(cells.size(), limits::columns))) {
      const auto names = [&](const Choice& choice) { return squeeze(choice.header) == squeeze(cell.text); };
      if (std::ranges::any_of(choices, names) || recognise(cell.text, fields)) ++known[cell.text];
    }
    if (std::ssize(known) > most) {
      most = std::ssize(known);
      best = index;
    }
  }
  return best;
}

/// Of several columns for one name or id, the most telling counts. Any other double is the user's to settle.
void settle_doubles(Layout& layout, const table::Sheet& sheet) {
  std::map<std::string, std::size_t> first;
  for (std::size_t index = 0; index < layout.columns.size(); ++index) {
    Column& column = layout.columns[index];
    const auto [known, is_new] = first.emplace(column.meaning.dotted(), index);
    if (is_new) continue;
    Column& earlier = layout.columns[known->second];
    if (column.carried()) {
      column.meaning.path.back() += " " + table::column_name(index);
    } else if (column.meaning.field->type == ValueType::text || column.meaning.field->type == ValueType::role) {
      Column& loser = column.meaning.rank < earlier.meaning.rank ? earlier : column;
      if (&loser == &earlier) known->second = index;
      loser.meaning = carried_as(loser.header);
    } else {
      throw InputError(place_of(sheet, sheet.rows[layout.header_row], index, column.header),
                       fmt::format("this and {} both give {}; rename one, or choose with --column {}=HEADER",
                                   in_quotes(earlier.header), known->first, known->first));
    }
  }
}

}  // namespace

std::optional<std::size_t> Layout::find(std::string_view path) const {
  for (std::size_t index = 0; index < columns.size(); ++index) {
    if (columns[index].meaning.dotted() == path) return index;
  }
  return std::nullopt;
}

void Layout::assign(std::size_t column, Meaning meaning) {
  for (Column& other : columns) {
    if (other.meaning.path == meaning.path) other.meaning = carried_as(other.header);
  }
  columns[column].meaning = std::move(meaning);
}

std::optional<Layout> find_layout(const table::Sheet& sheet, std::span<const Field> fields,
                                  std::span<const std::string> choices) {
  std::vector<Choice> chosen;
  for (const std::string& text : choices) chosen.push_back(read_choice(text, fields));
  const std::optional<std::size_t> header_row = find_header_row(sheet, fields, chosen);
  if (!header_row) return std::nullopt;

  const table::Row& row = sheet.rows[*header_row];
  std::size_t width = row.cells.size();
  for (const table::Row& other : sheet.rows) width = std::max(width, sheet.separator == 0 ? other.cells.size() : 0);
  if (width > limits::columns) {
    throw InputError(place_of(sheet, row),
                     fmt::format("has more than the limit of {} columns; remove some", limits::columns));
  }
  Layout layout{*header_row, {}};
  for (std::size_t index = 0; index < width; ++index) {
    const std::string header = row[index].empty() ? "column " + table::column_name(index) : row[index].text;
    layout.columns.push_back({header, recognise(row[index].text, fields).value_or(carried_as(header))});
  }
  for (const Choice& choice : chosen) {
    const auto named =
        std::ranges::find(layout.columns, squeeze(choice.header), [](const Column& c) { return squeeze(c.header); });
    if (named == layout.columns.end()) {
      throw InputError("--column", fmt::format("{} has no header {}; check its spelling", place_of(sheet, row),
                                               in_quotes(choice.header)));
    }
    layout.assign(named - layout.columns.begin(), choice.meaning.value_or(carried_as(named->header)));
  }
  // Exports from map programs have both kinds of coordinates.
  for (const char* axis : {"x", "y"}) {
    const std::optional<std::size_t> column = layout.find(axis);
    if (column && layout.find("lat")) layout.columns[*column].meaning = carried_as(layout.columns[*column].header);
  }
  settle_doubles(layout, sheet);
  // The type is also carried along, under its own header.
  if (const auto type = layout.find("type")) layout.columns[*type].meaning.unit = layout.columns[*type].header;
  return layout;
}

std::vector<std::string> describe(const Layout& layout) {
  std::vector<std::string> lines;
  std::string carried;
  for (const Column& column : layout.columns) {
    const Meaning& meaning = column.meaning;
    if (column.carried()) {
      if (!column.header.starts_with("column ")) carried += (carried.empty() ? "" : ", ") + in_quotes(column.header);
      continue;
    }
    const bool shows_unit =
        !meaning.unit.empty() && meaning.field->type != ValueType::load && meaning.field->type != ValueType::role;
    lines.push_back(fmt::format("  {:24} is {}{}", in_quotes(column.header), meaning.dotted(),
                                shows_unit ? ", " + meaning.unit : ""));
  }
  if (!carried.empty()) lines.push_back("  only carried along: " + carried);
  return lines;
}

}  // namespace rondo::io
