#include "table/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "text/text.hpp"

namespace rondo::table {
namespace {

Cell typed(Cell::Kind kind, double value, std::string text) {
  Cell cell(std::move(text));
  cell.kind = kind;
  cell.value = value;
  return cell;
}

}  // namespace

Cell Cell::number(double value) { return typed(Kind::number, value, fmt::format("{}", value)); }

Cell Cell::rounded(double value, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return number(std::round(value * scale) / scale + 0.0);
}

Cell Cell::date(Date date) {
  return typed(Kind::date, static_cast<double>(date.time_since_epoch().count()), format_date(date));
}

Cell Cell::time(double minutes) { return typed(Kind::time, minutes, format_exact_clock(minutes)); }

Cell Cell::broken(std::string text) { return typed(Kind::broken, 0, std::move(text)); }

std::size_t Row::first_filled() const { return std::ranges::find_if_not(cells, &Cell::empty) - cells.begin(); }

const Cell& Row::operator[](std::size_t column) const {
  static const Cell blank;
  return column < cells.size() ? cells[column] : blank;
}

int Row::filled() const { return static_cast<int>(std::ssize(cells) - std::ranges::count_if(cells, &Cell::empty)); }

std::string column_name(std::size_t column) {
  return (column < 26 ? "" : column_name(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

std::string guard_blanks(const std::string& text) { return strip(text) == text ? text : "'" + text + "'"; }

std::string_view strip(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    text = trim(text);
    if (text.empty() || ((text.front() | text.back()) & 0x80) == 0) break;
    for (const std::string_view blank : {"\u00A0", "\u202F", "\u200B", "\u3000", "\uFEFF"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

void limit_cells(std::size_t cells) {
  if (cells <= limits::cells) return;
  throw InputError("", fmt::format("has more than the limit of {} cells; remove what Rondo does not need, or use JSON",
                                   limits::cells));
}

}  // namespace rondo::table
