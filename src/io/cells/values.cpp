#include "io/cells/values.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "io/cells/hours.hpp"
#include "io/cells/quantities.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

using table::Cell;

Json clock_json(Minutes time) {
  const double minutes = std::round(time.value() * 1e6) / 1e6;
  if (minutes == infinity) return nullptr;
  return minutes == std::floor(minutes) ? Json(format_clock(minutes)) : Json(minutes);
}

Json checked_amount(double amount, const Cell& cell) {
  if (amount < 0 || amount > limits::number)
    not_understood(cell.text, fmt::format("a number from 0 to {}", limits::number));
  return json_number(amount);
}

Json read_whole(const Cell& cell, const Locale& locale) {
  const double number = read_number(cell, locale, simplify(cell.text).ends_with("days") ? "days" : "");
  if (number != std::floor(number) || number < 0 || number > 1e6) not_understood(cell.text, "a whole number");
  return json_number(number);
}

Json read_count(const Cell& cell, const Locale& locale) {
  const std::string plain = replace_all(simplify(cell.text), " to ", "-");
  const auto parts = split(plain, "-");
  if (parts.size() != 2 || cell.kind != Cell::Kind::text) return read_whole(cell, locale);
  return Json::array({read_whole(std::string(parts[0]), locale), read_whole(std::string(parts[1]), locale)});
}

/// A bare number, or amounts with their units: "850 kg, 5400 l" or "kg=850, l=5400".
Json read_load(const Cell& cell, const Meaning& meaning, const Locale& locale) {
  const std::string plain = simplify(cell.text);
  if (!meaning.unit.empty() || plain.find_first_not_of("0123456789.,+-e '") == std::string::npos) {
    return checked_amount(read_number(cell, locale, meaning.unit), cell);
  }
  Json load = Json::object();
  std::string parts = cell.text;
  for (std::size_t at = 0; at + 1 < parts.size(); ++at) {
    if (parts[at] == ',' && (at == 0 || !is_digit(parts[at - 1]) || !is_digit(parts[at + 1]))) parts[at] = ';';
  }
  for (const std::string_view part : split(parts, ";")) {
    const std::size_t equals = part.find('=');
    const std::size_t end = std::min(part.find_first_not_of("0123456789., "), part.size());
    const std::string_view unit = trim(equals != std::string_view::npos ? part.substr(0, equals) : part.substr(end));
    const std::string_view amount =
        trim(equals != std::string_view::npos ? part.substr(equals + 1) : part.substr(0, end));
    if (unit.empty() || amount.empty()) not_understood(cell.text, "a number, or amounts such as 850 kg, 5400 l");
    load[lowercase(unit)] = checked_amount(read_number(std::string(amount), locale), cell);
  }
  return load;
}

Json read_angle(const Cell& cell, ValueType type) {
  const double degrees = cell.kind == Cell::Kind::number ? cell.value : read_degrees(cell.text);
  if (std::abs(degrees) > 180) not_understood(cell.text, "degrees such as 52.0907; is the decimal mark missing?");
  if (std::abs(degrees) > 90 && type == ValueType::latitude) {
    not_understood(cell.text, "a latitude from -90 to 90; are latitude and longitude swapped?");
  }
  return json_number(degrees);
}

Json read_amount(const Cell& cell, const Meaning& meaning, const Locale& locale) {
  const std::string_view path = meaning.field->path;
  if (path == "cost.per_minute")
    return checked_amount(read_number(cell, locale) / minutes_in(meaning.unit).value_or(1), cell);
  const bool in_miles = Scanner(meaning.unit).take({"mi", "miles", "mph"});
  const double amount = read_number(cell, locale, path == "travel.speed" ? "km/h" : path == "max_distance" ? "km" : "");
  return checked_amount(amount * (in_miles ? 1.609344 : 1), cell);
}

/// A number that a spreadsheet shows without its date format.
std::string date_text(const Cell& cell) {
  const double serial = parse_number(cell.text).value_or(0);
  const bool is_serial = serial >= 36526 && serial < 73051;
  return is_serial ? format_date(*make_date(1899, 12, 30) + std::chrono::days(static_cast<int>(serial))) : cell.text;
}

Json read_day_value(const Cell& cell, ValueType type, const Locale& locale) {
  const std::string text = date_text(cell);
  if (type == ValueType::date) return format_date(read_date(text, locale));
  if (type == ValueType::patterns) {
    Json patterns = Json::array();
    for (const Selectors& pattern : read_alternatives(text, locale)) patterns.push_back(selectors_json(pattern));
    return patterns;
  }
  const Selectors selectors = read_selectors(text, locale);
  if (type != ValueType::day) return selectors_json(selectors);
  if (selectors.size() != 1) not_understood(cell.text, "one date or day number");
  return selectors_json(selectors).front();
}

}  // namespace

Json read_value(const Cell& cell, const Meaning& meaning, const Locale& locale) {
  if (cell.text.starts_with(json_prefix)) return parse_json(std::string_view(cell.text).substr(json_prefix.size()));
  switch (const ValueType type = meaning.field->type) {
    case ValueType::depot:
      return lowercase(cell.text) == "none" ? Json() : Json(cell.text);
    case ValueType::list:
      return split(cell.text, ",;|\n");
    case ValueType::flag:
      if (const std::optional<bool> flag = parse_flag(cell.text)) return *flag;
      not_understood(cell.text, "yes or no");
    case ValueType::whole:
      return read_whole(cell, locale);
    case ValueType::count:
      return read_count(cell, locale);
    case ValueType::amount:
      return read_amount(cell, meaning, locale);
    case ValueType::number:
      return json_number(read_number(cell, locale));
    case ValueType::load:
      return read_load(cell, meaning, locale);
    case ValueType::time_rule:
      if (cell.text != "0" && parse_flag(cell.text) == false) return false;
      [[fallthrough]];
    case ValueType::duration:
      return checked_amount(read_duration(cell, locale, meaning.unit), cell);
    case ValueType::time:
      return clock_json(read_clock(cell));
    case ValueType::latitude:
    case ValueType::longitude:
      return read_angle(cell, type);
    case ValueType::date:
    case ValueType::day:
    case ValueType::days:
    case ValueType::closed:
    case ValueType::patterns:
      return read_day_value(cell, type, locale);
    case ValueType::span:
      return window_json(read_span(cell.text));
    default:
      return cell.text;
  }
}

bool says_nothing(const Cell& cell, ValueType type) {
  if (cell.empty() || type == ValueType::text) return cell.empty();
  if (cell.kind != Cell::Kind::text) return false;
  Scanner scanner(cell.text);
  const bool nothing = scanner.take({"--", "-", "n/a", "n.a.", "na", "null", "nan"}) ||
                       (type != ValueType::depot && scanner.take({"none"}));
  return nothing && scanner.done();
}

Json selectors_json(const Selectors& selectors) {
  Json list = Json::array();
  for (const Selector& selector : selectors) std::visit([&](const auto& value) { list.push_back(value); }, selector);
  return list;
}

Json window_json(Window window) { return Json::array({clock_json(window.from), clock_json(window.to)}); }

Json windows_json(std::span<const Window> windows) {
  Json list = Json::array();
  for (const Window window : windows) list.push_back(window_json(window));
  return list;
}

Json& at_path(Json& object, std::span<const std::string> path) {
  Json* value = &object;
  for (const std::string& step : path) {
    if (!value->is_object() && !value->is_null()) {
      throw InputError(
          "", fmt::format("the value before {} is given as a whole elsewhere; keep one of the two", in_quotes(step)));
    }
    value = &(*value)[step];
  }
  return *value;
}

}  // namespace rondo::io
