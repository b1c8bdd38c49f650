#include "io/cells/quantities.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/cells/scanner.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

using table::Cell;

/// Whether these are the digits of a whole number, grouped in threes if at all.
bool well_grouped(std::string_view digits) {
  constexpr std::string_view marks = "., '";
  const std::size_t first = digits.find_first_of(marks);
  if (first == std::string_view::npos) return true;
  for (std::size_t at = first; at < digits.size(); ++at) {
    if ((digits[at] == digits[first]) != ((at - first) % 4 == 0)) return false;
  }
  return first > 0 && first <= 3 && digits[0] != '0' && (digits.size() - first) % 4 == 0;
}

/// Where the decimal mark stands, or the length if there is none.
std::size_t find_decimal_mark(std::string_view text, const Locale& locale) {
  const std::size_t last = text.find_last_of(".,");
  if (last == std::string_view::npos) return text.size();
  if (!well_grouped(text) || text.find_first_of("eE") != std::string_view::npos) return last;
  if (text.find(text[last]) != last) return text.size();
  if (!locale.decimal_mark) {
    not_understood(text, fmt::format("{} or {}0, since the mark could be a decimal one or group thousands",
                                     replace_all(text, text.substr(last, 1), ""), text));
  }
  return *locale.decimal_mark == text[last] ? last : text.size();
}

std::optional<double> parse_degrees(std::string_view text) {
  if (const std::optional<double> plain = parse_number(text)) return plain;
  Scanner scanner(text);
  bool negative = scanner.take({"-", "s", "w"});
  scanner.take({"+", "n", "e"});
  std::optional<double> degrees = scanner.decimal();
  if (!degrees) return std::nullopt;
  if (scanner.take({"\u00B0", "\u00BA"})) {
    for (const double share : {60.0, 3600.0}) {
      const std::optional<double> part = scanner.decimal();
      if (part >= 60) return std::nullopt;
      *degrees += part.value_or(0) / share;
      scanner.skip({"'", "\""});
    }
  }
  negative = scanner.take({"s", "w"}) || negative;
  scanner.take({"n", "e"});
  return scanner.done() ? std::optional(negative ? -*degrees : *degrees) : std::nullopt;
}

}  // namespace

double read_number(const Cell& cell, const Locale& locale, std::string_view unit) {
  if (cell.kind == Cell::Kind::number) return cell.value;
  std::string plain = simplify(cell.text);
  for (const char* currency : {"\u20AC", "\u00A3", "$"}) plain = replace_all(plain, currency, "");
  std::string_view text = plain;
  if (!unit.empty() && text.ends_with(lowercase(unit))) text.remove_suffix(unit.size());
  text = trim(text);
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative ? 1 : 0);

  const std::size_t mark = find_decimal_mark(text, locale);
  std::string digits(text.substr(0, mark));
  const bool grouped = well_grouped(digits);
  std::erase_if(digits, [](char letter) { return letter == '.' || letter == ',' || letter == ' ' || letter == '\''; });
  if (mark < text.size()) digits.append(".").append(text.substr(mark + 1));
  const std::optional<double> number = parse_number(digits);
  if (!number || !grouped || digits.starts_with('-'))
    not_understood(cell.text, unit.empty() ? "a number" : fmt::format("a number, in {}", unit));
  return negative ? -*number : *number;
}

std::optional<double> minutes_in(std::string_view unit) {
  Scanner scanner(unit);
  if (scanner.take({"m", "min", "mins", "minute", "minutes", "'"})) return 1;
  if (scanner.take({"h", "hr", "hrs", "hour", "hours"})) return 60;
  if (scanner.take({"s", "sec", "secs", "second", "seconds"})) return 1 / 60.0;
  return std::nullopt;
}

double read_duration(const Cell& cell, const Locale& locale, std::string_view unit) {
  if (cell.kind == Cell::Kind::time) return cell.value;
  if (cell.kind == Cell::Kind::number ||
      simplify(cell.text).find_first_not_of("0123456789.,+-e ") == std::string::npos) {
    return read_number(cell, locale) * minutes_in(unit).value_or(1);
  }
  Scanner scanner(cell.text);
  double minutes = 0;
  // Each part is in the unit after it or, as in 1:30 and 1h30, in the next smaller one.
  for (double last = 3600; !scanner.done();) {
    const std::optional<double> number = scanner.decimal();
    const std::string_view name = scanner.word();
    const std::optional<double> scale =
        name.empty() ? (unit == "mm:ss" && last > 60 ? 1 : last / 60) : minutes_in(name);
    const bool ends_bare = name.empty() && !scanner.take({":"}) && (last > 60 || !scanner.done());
    if (!number || !scale || *scale >= last || ends_bare || (last <= 60 && *number >= 60)) {
      not_understood(cell.text, "a duration such as 20, 20 min or 1:30");
    }
    minutes += *number * *scale;
    last = *scale;
    scanner.take({"."});
  }
  return minutes;
}

double read_degrees(std::string_view text) {
  const std::optional<double> degrees = parse_degrees(text);
  if (!degrees) not_understood(text, "degrees such as 52.0907");
  return *degrees;
}

std::optional<Point> parse_coordinates(std::string_view text) {
  if (text.starts_with('(') && text.ends_with(')')) text = text.substr(1, text.size() - 2);
  for (const std::string_view separator : {";", ", ", ",", " "}) {
    const std::size_t at = text.find(separator);
    if (at == std::string_view::npos || text.rfind(separator) != at) continue;
    const std::optional<double> lat = parse_degrees(trim(text.substr(0, at)));
    const std::optional<double> lon = parse_degrees(trim(text.substr(at + separator.size())));
    if (lat && lon) return Point{*lon, *lat};
  }
  return std::nullopt;
}

std::optional<bool> parse_flag(std::string_view text) {
  Scanner scanner(text);
  const bool yes = scanner.take({"yes", "y", "true", "x", "1", "on", "\u2713", "\u2714"});
  const bool known = yes || scanner.take({"no", "n", "false", "0", "off", "-"});
  return known && scanner.done() ? std::optional(yes) : std::nullopt;
}

}  // namespace rondo::io
