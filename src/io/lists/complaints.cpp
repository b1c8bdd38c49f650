#include "io/lists/complaints.hpp"

#include <fmt/core.h>

#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::size_t most_listed = 1000;

}  // namespace

std::string place_of(const table::Sheet& sheet, const table::Row& row) {
  return fmt::format("{}{} {}", sheet.name.empty() ? "" : "sheet " + in_quotes(sheet.name) + ", ", sheet.row_name,
                     row.number);
}

std::string place_of(const table::Sheet& sheet, const table::Row& row, std::size_t column, std::string_view header) {
  return fmt::format("{}, {}", place_of(sheet, row), place_of(column, header));
}

std::string place_of(std::size_t column, std::string_view header) {
  return fmt::format("column {}{}", table::column_name(column), header.empty() ? "" : " (" + in_quotes(header) + ")");
}

std::string sheet_prefix(const table::Sheet& sheet) {
  return sheet.name.empty() ? "" : "sheet " + in_quotes(sheet.name) + ": ";
}

void Complaints::add(const std::string& place, const std::string& complaint) {
  if (++count_ <= most_listed) lines_ += fmt::format("\n  {}: {}", place, complaint);
}

void Complaints::raise() const {
  if (count_ == 0) return;
  if (count_ == 1) throw InputError("", std::string(trim(lines_)));
  const std::string more = count_ > most_listed ? fmt::format("\n  and {} more", count_ - most_listed) : "";
  throw InputError("", fmt::format("{} things to mend:{}{}", count_, lines_, more));
}

}  // namespace rondo::io
