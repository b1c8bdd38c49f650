#include "io/cells/quantities.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/words/lexicon.hpp"
#include "io/words/scanner.hpp"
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

/// `text` is simplified, and has no unit.
std::optional<double> parse_local_number(std::string_view text, const Locale& locale) {
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative ? 1 : 0);
  const std::size_t mark = find_decimal_mark(text, locale);
  std::string digits(text.substr(0, mark));
  const bool grouped = well_grouped(digits);
  std::erase_if(digits, [](char letter) { return letter == '.' || letter == ',' || letter == ' ' || letter == '\''; });
  if (mark < text.size()) digits.append(".").append(text.substr(mark + 1));
  const std::optional<double> number = parse_number(digits);
  if (!number || !grouped || digits.starts_with('-')) return std::nullopt;
  return negative ? -*number : *number;
}

/// A number and the unit after it, as the cell has it.
std::optional<Amount> parse_amount(const Cell& cell, const Locale& locale) {
  if (cell.kind == Cell::Kind::text && std::ranges::all_of(cell.text, is_digit)) {
    if (const std::optional<double> whole = parse_number(cell.text)) return Amount{*whole, ""};
  }
  std::string plain = simplify(cell.text);
  for (const char* currency : {"\u20AC", "\u00A3", "$"}) {
    if (plain.find(currency) != std::string::npos) plain = replace_all(plain, currency, "");
  }
  std::size_t end = 0;
  const auto is_exponent = [&] {
    return plain[end] == 'e' && end > 0 && end + 1 < plain.size() && !is_letter(plain[end + 1]);
  };
  while (end < plain.size() &&
         (std::string_view("0123456789.,+-' ").find(plain[end]) != std::string::npos || is_exponent()))
    ++end;
  std::string unit(trim(std::string_view(plain).substr(end)));
  // The text of a number may be its format's own, which is a unit only if it follows the digits.
  if (cell.kind == Cell::Kind::number) return Amount{cell.value, end == 0 || unit == "%" ? "" : unit};
  const std::optional<double> number = parse_local_number(trim(std::string_view(plain).substr(0, end)), locale);
  return number ? std::optional(Amount{*number, std::move(unit)}) : std::nullopt;
}

}  // namespace

double read_number(const Cell& cell, const Locale& locale, std::string_view unit) {
  if (cell.kind == Cell::Kind::number && (unit.empty() || is_digit(cell.text.back()))) return cell.value;
  const std::optional<Amount> amount = parse_amount(cell, locale);
  if (amount && (amount->unit.empty() || amount->unit == simplify(unit))) return amount->number;
  const Unit* const from = amount ? find_load_unit(amount->unit) : nullptr;
  if (const Unit* const to = find_load_unit(unit); converts(from, to))
    return convert_amount(amount->number, *from, *to);
  not_understood(cell.text, unit.empty() ? "a number" : fmt::format("a number, in {}", unit));
}

std::string load_unit_name(std::string_view unit) {
  const Unit* const known = find_load_unit(unit);
  return known == nullptr ? simplify(trim(unit)) : std::string(known->name());
}

std::vector<Amount> read_amounts(const Cell& cell, const Locale& locale) {
  std::string parts = cell.text;
  for (std::size_t at = 1; at + 1 < parts.size() && cell.kind != Cell::Kind::number; ++at) {
    const bool in_number = is_digit(parts[at - 1]) && is_digit(parts[at + 1]);
    if ((parts[at] == ',' && !in_number) || (parts[at] == '+' && parts[at - 1] == ' ')) parts[at] = ';';
  }
  std::vector<Amount> amounts;
  const auto pieces = split(parts, ";");
  for (const std::string_view piece : pieces) {
    const std::size_t equals = piece.find('=');
    const std::optional<Amount> amount = parse_amount(
        equals != std::string_view::npos ? Cell(fmt::format("{} {}", piece.substr(equals + 1), piece.substr(0, equals)))
        : pieces.size() > 1              ? Cell(std::string(piece))
                                         : cell,
        locale);
    // In "2 x 20 kg" the rest is no unit, though "m3" is.
    if (!amount || (amount->unit.empty() && pieces.size() > 1) ||
        (std::ranges::any_of(amount->unit, is_digit) && equals == std::string_view::npos &&
         !find_load_unit(amount->unit)))
      break;
    amounts.push_back({amount->number, load_unit_name(amount->unit)});
  }
  if (amounts.empty() || amounts.size() < pieces.size())
    not_understood(cell.text, "a number, or amounts such as 850 kg, 5400 l");
  return amounts;
}

double read_length(const Cell& cell, const Locale& locale, std::string_view unit) {
  const std::optional<Amount> amount = parse_amount(cell, locale);
  const Unit* const from = find_unit(amount && !amount->unit.empty() ? amount->unit : unit, Dimension::length);
  if (!amount || (from == nullptr && !amount->unit.empty())) not_understood(cell.text, "a number, in km");
  return from == nullptr ? amount->number : convert_amount(amount->number, *from, *find_unit("km", Dimension::length));
}

std::optional<double> minutes_in(std::string_view unit) {
  const Unit* const known = find_unit(unit, Dimension::time);
  return known == nullptr ? std::nullopt : std::optional(known->size);
}

double read_duration(const Cell& cell, const Locale& locale, std::string_view unit) {
  if (cell.kind == Cell::Kind::time) return cell.value;
  if (cell.kind == Cell::Kind::number || cell.text.find(':') == std::string::npos) {
    const std::optional<Amount> amount = parse_amount(cell, locale);
    if (amount && amount->unit.empty() && !cell.text.ends_with('\''))
      return amount->number * minutes_in(unit).value_or(1);
    if (const auto scale = amount ? minutes_in(amount->unit) : std::nullopt) return amount->number * *scale;
  }
  Scanner scanner(cell.text);
  // ISO 8601 writes PT1H30M.
  scanner.take({"pt"});
  double minutes = 0;
  // Each part is in the unit after it or, as in 1:30 and 1h30, in the next smaller one.
  for (double last = 3600; !scanner.done();) {
    const std::optional<double> number = scanner.decimal();
    const std::string_view name = scanner.take({"'"}) ? "min" : scanner.word();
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

std::optional<bool> parse_flag(std::string_view text) {
  if (text.size() > 12) return std::nullopt;
  for (const bool translated : {false, true}) {
    const std::string word = translated ? english_for(text) : std::string(text);
    if (Scanner::is_one_of(
            word, {"yes", "y", "true", "x", "1", "1.0", "on", "\u2713", "\u2714", "\u2705", "\u221A", "\u25CF"}))
      return true;
    if (Scanner::is_one_of(word, {"no", "n", "false", "0", "0.0", "off", "-"})) return false;
  }
  return std::nullopt;
}

}  // namespace rondo::io
