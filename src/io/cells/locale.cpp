#include "io/cells/locale.hpp"

#include <algorithm>
#include <set>

#include "io/words/lexicon.hpp"
#include "io/words/scanner.hpp"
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

int language_of(const table::Sheet& sheet) {
  constexpr std::size_t enough = 400;
  std::set<std::string_view> texts;
  for (const table::Row& row : std::span(sheet.rows).first(std::min(sheet.rows.size(), enough))) {
    for (const table::Cell& cell : row.cells) {
      if (texts.size() < enough && !cell.empty() && !parse_number(cell.text)) texts.insert(cell.text);
    }
  }
  return likeliest_language(std::vector(texts.begin(), texts.end()));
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
      const char* const joint = cell.text.find('/') != std::string::npos ? "/" : "-";
      if (std::ranges::count(cell.text, *joint) < 2) continue;
      for (const std::string_view item : split(cell.text, ",; ")) {
        const auto parts = split(item, joint);
        if (parts.size() != 3 || !std::ranges::all_of(parts, [](auto part) { return parse_number(part).has_value(); }))
          continue;
        const bool has_year =
            (parts[2].size() == 2 && *joint == '/') || (parts[2].size() == 4 && parts[2].starts_with("20"));
        if (!has_year || to_whole(parts[0]) > 31 || to_whole(parts[1]) > 31) continue;
        day_first = day_first || to_whole(parts[0]) > 12;
        month_first = month_first || to_whole(parts[1]) > 12;
      }
    }
  }
  Locale locale;
  locale.language = language_of(sheet);
  // A few strays, such as a time typed as 8.30, do not outvote the rest.
  if (commas > 10 * points) locale.decimal_mark = ',';
  if (points > 10 * commas || (commas == 0 && sheet.separator == ',')) locale.decimal_mark = '.';
  if (day_first != month_first) locale.day_first = day_first;
  return locale;
}

}  // namespace rondo::io
