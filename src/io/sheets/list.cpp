#include "io/sheets/list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "base/limits.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

using table::Row;

bool repeats(const Row& row, const Row& header) {
  return row.filled() == header.filled() &&
         std::ranges::all_of(
             header.cells, [&, index = 0](const table::Cell& cell) mutable { return row[index++].text == cell.text; });
}

bool names_a_sum(std::string_view text) {
  Scanner scanner(text);
  const bool named = scanner.take({"total", "totals", "grand total", "subtotal", "sum"});
  return named && scanner.word().empty();
}

/// The rows below the header, without page headers, totals and footnotes.
std::vector<const Row*> body_of(const table::Sheet& sheet, const Layout& layout, Document& document) {
  const Row& header = sheet.rows[layout.header_row];
  std::optional<std::size_t> where = layout.find("lat");
  for (const char* other : {"x", "coordinates"}) where = where ? where : layout.find(other);
  std::vector<const Row*> body;
  for (const Row& row : std::span(sheet.rows).subspan(layout.header_row + 1)) {
    if (repeats(row, header)) continue;
    const std::string& first = std::ranges::find_if_not(row.cells, &table::Cell::empty)->text;
    const bool placeless = where && row[*where].empty();
    // A filling station may be called that too.
    const bool is_total = where && (placeless || &row == &sheet.rows.back()) && names_a_sum(first);
    const bool is_remark = row.filled() == 1 && placeless &&
                           (first.starts_with('#') || squeeze(first).empty() || split(first, " ").size() > 2);
    if (is_total || is_remark) {
      document.warnings.push_back(fmt::format("{}: {} is taken for a {}, and skipped", place_of(sheet, row),
                                              in_quotes(first), is_total ? "sum" : "remark"));
    } else {
      body.push_back(&row);
    }
  }
  return body;
}

bool tells_apart(std::span<const Row* const> rows, std::size_t column) {
  std::unordered_set<std::string_view> seen{""};
  return std::ranges::all_of(rows, [&](const Row* row) { return seen.insert((*row)[column].text).second; });
}

std::optional<Record> read_record(const table::Sheet& sheet, const Row& row, const Layout& layout, const Locale& locale,
                                  Complaints& complaints) {
  const auto place = [&] { return place_of(sheet, row); };
  if (!std::all_of(row.cells.begin() + std::min(std::ssize(row.cells), std::ssize(layout.columns)), row.cells.end(),
                   std::mem_fn(&table::Cell::empty))) {
    complaints.add(place(), fmt::format("has {} cells, but the header has {}; put text that contains \"{}\" in quotes",
                                        row.cells.size(), layout.columns.size(), sheet.separator));
    return std::nullopt;
  }
  RecordBuilder builder(locale);
  bool good = true;
  for (std::size_t index = 0; index < std::min(row.cells.size(), layout.columns.size()); ++index) {
    const Column& column = layout.columns[index];
    good &= complaints.guard([&] { builder.add(row[index], column.meaning); },
                             [&] { return place_of(sheet, row, index, column.header); });
  }
  Record record;
  if (!complaints.guard([&] { record = builder.finish(); }, place) || !good) return std::nullopt;
  record.origin = place();
  return record;
}

}  // namespace

std::vector<Record> read_list(const table::Sheet& sheet, const Layout& layout, std::string_view prefix,
                              Document& document, Complaints& complaints) {
  const std::vector<const Row*> body = body_of(sheet, layout, document);
  if (std::ssize(body) > limits::customers) {
    throw InputError(place_of(sheet, *body[limits::customers]),
                     fmt::format("is past the limit of {} rows; split the list", limits::customers));
  }
  const Locale locale = detect_locale(sheet);
  std::optional<std::size_t> ids = layout.find("id");
  const bool has_ids = ids.has_value();
  if (const auto names = layout.find("name"); !ids && names && tells_apart(body, *names)) ids = names;
  if (!has_ids)
    document.notes.push_back(ids ? "  the names serve as ids" : "  there is no id column, so the rows are numbered");

  std::vector<Record> records;
  std::unordered_map<std::string_view, int> seen;
  for (std::size_t index = 0; index < body.size(); ++index) {
    const Row& row = *body[index];
    std::optional<Record> record = read_record(sheet, row, layout, locale, complaints);
    if (has_ids) {
      const auto [first, is_new] = seen.emplace(row[*ids].text, row.number);
      const auto place = [&] { return place_of(sheet, row, *ids, layout.columns[*ids].header); };
      if (row[*ids].empty()) {
        complaints.add(place(), "the id is missing; give each row its own");
      } else if (!is_new) {
        complaints.add(place(), fmt::format("duplicate id {}, also in row {}; give each row its own",
                                            in_quotes(row[*ids].text), first->second));
      }
    }
    if (!record || (has_ids && row[*ids].empty())) continue;
    Json ordered = {{"id", ids ? row[*ids].text : fmt::format("{}{}", prefix, index + 1)}};
    for (auto& [key, value] : record->json.get_ref<Json::object_t&>()) {
      if (key != "meta") ordered[key] = std::move(value);
    }
    if (record->json.contains("meta")) ordered["meta"] = std::move(record->json["meta"]);
    record->json = std::move(ordered);
    if (!record->json["id"].is_string()) record->json["id"] = record->json["id"].dump();
    records.push_back(std::move(*record));
  }
  return records;
}

}  // namespace rondo::io
