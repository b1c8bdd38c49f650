#include "io/lists/complaints.hpp"

#include <fmt/core.h>

#include <set>
#include <span>

#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::size_t most_listed = 1000;
/// A fault has a line for each of its rows, up to so many.
constexpr std::size_t most_alike = 5;
constexpr std::size_t most_ranges = 10;

/// Gives "3-7, 12".
std::string ranges_of(std::span<const int> rows) {
  std::string text;
  for (std::size_t first = 0, ranges = 0; first < rows.size(); ++ranges) {
    if (ranges == most_ranges) return text + " and others";
    std::size_t last = first;
    while (last + 1 < rows.size() && rows[last + 1] == rows[last] + 1) ++last;
    text += fmt::format("{}{}{}", text.empty() ? "" : ", ", rows[first],
                        last > first ? fmt::format("-{}", rows[last]) : "");
    first = last + 1;
  }
  return text;
}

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
  const std::size_t end = std::min(place.find(", column "), place.size());
  const std::size_t number = end == 0 ? 0 : place.find_last_not_of("0123456789", end - 1) + 1;
  const std::size_t remedy = complaint.find("; ");
  std::string fault =
      place.substr(0, number) + place.substr(end) + complaint.substr(remedy == std::string::npos ? 0 : remedy);
  if (!is_itemised_ && number < end) {
    std::vector<int>& rows = rows_[fault];
    rows.push_back(static_cast<int>(parse_number(place.substr(number, end - number)).value_or(0)));
    if (rows.size() > most_alike) return;
  }
  if (lines_.size() == most_listed) return void(++unlisted_);
  lines_.emplace_back(std::move(fault), fmt::format("{}: {}", place, complaint));
}

void Complaints::raise() const {
  std::string text;
  std::size_t count = unlisted_;
  std::set<std::string_view> said;
  for (const auto& [fault, line] : lines_) {
    const auto rows = rows_.find(fault);
    const bool is_shared = rows != rows_.end() && rows->second.size() > most_alike;
    if (is_shared && !said.insert(fault).second) continue;
    ++count;
    text += "\n  " + line;
    if (is_shared)
      text += fmt::format(" (and so in {} more rows: {})", rows->second.size() - 1,
                          ranges_of(std::span(rows->second).subspan(1)));
  }
  if (count == 0) return;
  if (count == 1) throw InputError("", std::string(trim(text)));
  const std::string more = unlisted_ > 0 ? fmt::format("\n  and {} more", unlisted_) : "";
  throw InputError("", fmt::format("{} things to mend:{}{}", count, text, more));
}

}  // namespace rondo::io
