// Matches headers against the tables of fields.
#include <algorithm>

#include "io/cells/fields.hpp"
#include "io/cells/quantities.hpp"
#include "io/cells/scanner.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr Field meta_field{"meta", ValueType::text, "", "Your own data, carried into the plan."};
constexpr int vague_rank = 1000;

Meaning meaning_of(const Field& field, std::string_view unit, int rank) {
  Meaning meaning{&field, {}, replace_all(unit, field.type == ValueType::frequency ? "_" : " ", " "), rank};
  for (const std::string_view step : split(field.path, ".")) meaning.path.emplace_back(step);
  if (field.type == ValueType::load && !unit.empty()) meaning.path.emplace_back(unit);
  return meaning;
}

std::optional<Meaning> by_alias(std::string_view name, std::string_view unit, std::span<const Field> fields) {
  const std::string key = squeeze(name);
  for (const Field& field : fields) {
    if (key == squeeze(field.path)) return meaning_of(field, unit, 0);
  }
  for (const Field& field : fields) {
    if (field.aliases.find(key) == std::string_view::npos) continue;
    int rank = 0;
    for (const std::string_view alias : split(field.aliases, " ")) {
      ++rank;
      const std::size_t equals = std::min(alias.find('='), alias.size());
      if (alias.substr(0, equals) != key) continue;
      return meaning_of(field, unit.empty() && equals < alias.size() ? alias.substr(equals + 1) : unit, rank);
    }
  }
  return std::nullopt;
}

/// The same unit must have the same name in every sheet.
std::string unit_name(std::string_view unit) {
  Scanner scanner(unit);
  scanner.take({"in"});
  if (scanner.take({"litres", "liters", "litre", "liter", "ltr"})) return "l";
  if (scanner.take({"kgs", "kilos", "kilograms"})) return "kg";
  const std::string plain = replace_all(simplify(trim(unit)), "\u00B3", "3");
  return plain.starts_with("in ") ? plain.substr(3) : plain;
}

/// "Service (min)", "Weight [kg]", "service_minutes", "Volume in litres".
std::optional<Meaning> with_unit(std::string_view header, std::span<const Field> fields) {
  if (const std::size_t open = header.find_first_of("(["); open != std::string_view::npos) {
    const std::size_t close = std::min(header.find_first_of(")]", open), header.size());
    return by_alias(header.substr(0, open), unit_name(header.substr(open + 1, close - open - 1)), fields);
  }
  const std::size_t last = header.find_last_of(" _/-");
  if (last == std::string_view::npos) return std::nullopt;
  const std::string unit = unit_name(header.substr(last + 1));
  std::string name = lowercase(trim(header.substr(0, last)));
  if (name.ends_with(" in") || name.ends_with("_in")) name.resize(name.size() - 3);
  std::optional<Meaning> meaning = by_alias(name, unit, fields);
  if (!meaning) return std::nullopt;
  if (meaning->field->type == ValueType::duration || meaning->field->type == ValueType::time_rule)
    return minutes_in(unit) ? meaning : std::nullopt;
  const bool measures =
      Scanner(unit).take({"kg", "t", "lb", "lbs", "l", "m3", "pallets", "boxes", "crates", "units", "km"});
  return measures && (meaning->field->type == ValueType::load || meaning->field->type == ValueType::amount)
             ? meaning
             : std::nullopt;
}

std::optional<Meaning> by_path(std::string_view header, std::span<const Field> fields) {
  const std::size_t dot = header.find('.');
  const std::string first = lowercase(header.substr(0, dot));
  const std::string_view rest = dot == std::string_view::npos ? "" : header.substr(dot + 1);
  if (first == "meta") {
    return Meaning{&meta_field, rest.empty() ? std::vector{first} : std::vector{first, std::string(rest)}, ""};
  }
  if (const std::size_t next = rest.find('.'); first == "by_day" && next != std::string_view::npos) {
    const std::string_view inner = rest.substr(next + 1);
    std::optional<Meaning> meaning = inner.starts_with("by_day") ? std::nullopt : recognise(inner, fields);
    if (meaning) meaning->path.insert(meaning->path.begin(), {first, lowercase(rest.substr(0, next))});
    return meaning;
  }
  for (const Field& field : fields) {
    if (field.type == ValueType::load && field.path == first && !rest.empty()) return meaning_of(field, rest, 0);
  }
  return std::nullopt;
}

}  // namespace

std::string Meaning::dotted() const {
  std::string text;
  for (const std::string& step : path) text += (text.empty() ? "" : ".") + step;
  return text;
}

std::string squeeze(std::string_view text) {
  std::string key = replace_all(simplify(text), "#", "no");
  std::erase_if(key, [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; });
  return key;
}

std::optional<Meaning> recognise(std::string_view header, std::span<const Field> fields) {
  if (header.empty() || header.size() > 300) return std::nullopt;
  if (auto meaning = by_path(header, fields)) return meaning;
  if (auto meaning = by_alias(header, "", fields)) return meaning;
  if (auto meaning = with_unit(simplify(header), fields)) return meaning;
  // "Bin ID" and "MachineID", but not "PAID".
  const std::string lower = lowercase(header);
  const bool is_id =
      lower.ends_with(" id") || lower.ends_with("_id") || header.ends_with("Id") || header.ends_with("ID");
  const bool is_word = std::ranges::none_of(
      header, [](char letter) { return letter == ' ' || letter == '_' || (letter >= 'a' && letter <= 'z'); });
  if (is_id && !is_word && fields.front().path == "id") return meaning_of(fields.front(), "", vague_rank);
  return std::nullopt;
}

}  // namespace rondo::io
