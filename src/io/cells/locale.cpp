#include "io/cells/locale.hpp"

#include <algorithm>

#include "io/cells/scanner.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// The mark of a number that has only one, where that cannot be grouping thousands.
std::optional<char> evident_mark(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t mark = text.find_first_not_of("0123456789");
  if (mark == std::string_view::npos || (text[mark] != '.' && text[mark] != ',')) return std::nullopt;
  const std::string_view decimals = text.substr(mark + 1);
  if (decimals.empty() || !std::ranges::all_of(decimals, is_digit)) return std::nullopt;
  return decimals.size() != 3 || mark > 3 || text.starts_with('0') ? std::optional(text[mark]) : std::nullopt;
}

}  // namespace

Locale detect_locale(const table::Sheet& sheet) {
  int points = 0;
  int commas = 0;
  bool day_first = false;
  bool month_first = false;
  for (const table::Row& row : sheet.rows) {
    for (const table::Cell& cell : row.cells) {
      if (cell.kind != table::Cell::Kind::text) continue;
      if (const auto mark = evident_mark(cell.text)) ++(*mark == '.' ? points : commas);
      if (cell.text.find('/') == std::string::npos) continue;
      for (const std::string_view item : split(cell.text, ",; ")) {
        const auto parts = split(item, "/");
        if (parts.size() != 3 || !std::ranges::all_of(parts, [](auto part) { return parse_number(part).has_value(); }))
          continue;
        if (parts[0].size() > 2 || parts[2].size() != 4) continue;
        day_first = day_first || to_whole(parts[0]) > 12;
        month_first = month_first || to_whole(parts[1]) > 12;
      }
    }
  }
  Locale locale;
  // A few strays, such as a time typed as 8.30, do not outvote the rest.
  if (commas > 10 * points) locale.decimal_mark = ',';
  if (points > 10 * commas || (commas == 0 && sheet.separator == ',')) locale.decimal_mark = '.';
  if (day_first != month_first) locale.day_first = day_first;
  return locale;
}

}  // namespace rondo::io
