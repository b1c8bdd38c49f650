#include "io/cells/places.hpp"

#include <algorithm>

#include "io/words/scanner.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

struct Angle {
  double degrees = 0;
  /// Whether a letter says that it is a longitude, or that it is not.
  std::optional<bool> is_longitude = std::nullopt;
};

std::optional<Angle> parse_angle(std::string_view text) {
  if (const std::optional<double> plain = parse_number(text)) return Angle{*plain};
  if (const std::optional<double> plain = parse_number(replace_all(text, ",", "."))) return Angle{*plain};
  Scanner scanner(text);
  Angle angle;
  bool negative = scanner.take({"-"});
  const auto take_side = [&] {
    if (scanner.sees({"n", "s", "e", "w"})) angle.is_longitude = scanner.sees({"e", "w"});
    negative = scanner.take({"s", "w"}) || negative;
    scanner.take({"+", "n", "e"});
  };
  take_side();
  const std::optional<double> degrees = scanner.decimal();
  if (!degrees) return std::nullopt;
  angle.degrees = *degrees;
  const bool marked = scanner.take({"\u00B0", "\u00BA", "deg"});
  for (const double share : {60.0, 3600.0}) {
    const std::optional<double> part = scanner.decimal();
    if (part >= 60) return std::nullopt;
    angle.degrees += part.value_or(0) / share;
    scanner.skip({"'", "\""});
  }
  take_side();
  // Without a sign of degrees or a letter, two numbers are not degrees and minutes.
  if (!scanner.done() || (angle.degrees != *degrees && !marked && !angle.is_longitude.has_value())) return std::nullopt;
  if (negative) angle.degrees = -angle.degrees;
  return angle;
}

/// Well-known text, with the longitude first and perhaps a height.
std::optional<Point> parse_well_known_point(std::string_view text) {
  if (text.starts_with("srid=4326;")) text.remove_prefix(10);
  const std::size_t open = text.find('(');
  if (!text.starts_with("point") || open == std::string_view::npos || !text.ends_with(')')) return std::nullopt;
  const auto numbers = split(text.substr(open), "() ,");
  if (numbers.size() < 2 || numbers.size() > 4) return std::nullopt;
  const std::optional<double> x = parse_number(numbers[0]);
  const std::optional<double> y = parse_number(numbers[1]);
  return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

/// The pair of numbers in a link to a map, or the text itself if it is no link.
std::string_view pair_in_link(std::string_view text) {
  if (!text.starts_with("http") && !text.starts_with("geo:")) return text;
  for (const std::string_view mark : {"geo:", "q=", "query=", "ll=", "@"}) {
    const std::size_t at = text.find(mark);
    if (at == std::string_view::npos) continue;
    const std::string_view rest = text.substr(at + mark.size());
    return rest.substr(0, rest.find_first_not_of("0123456789.-", std::min(rest.find(','), rest.size()) + 1));
  }
  return {};
}

}  // namespace

double read_degrees(std::string_view text) {
  const std::optional<Angle> angle = parse_angle(text);
  if (!angle) not_understood(text, "degrees such as 52.0907");
  return angle->degrees;
}

std::optional<Point> parse_coordinates(std::string_view cell) {
  const std::string plain = simplify(cell);
  if (const std::optional<Point> point = parse_well_known_point(plain)) return point;
  std::string_view text = pair_in_link(plain);
  if (text.starts_with('(') && text.ends_with(')')) text = text.substr(1, text.size() - 2);
  for (const std::string_view separator : {";", ", ", ",", "/", "n ", "s ", " e", " w", " "}) {
    const std::size_t at = text.find(separator);
    if (at == std::string_view::npos || text.rfind(separator) != at) continue;
    const std::optional<Angle> first = parse_angle(trim(text.substr(0, at + (is_letter(separator[0]) ? 1 : 0))));
    const std::optional<Angle> second =
        parse_angle(trim(text.substr(at + (is_letter(separator.back()) ? 1 : separator.size()))));
    if (!first || !second) continue;
    return first->is_longitude == true ? Point{first->degrees, second->degrees}
                                       : Point{second->degrees, first->degrees};
  }
  return std::nullopt;
}

}  // namespace rondo::io
