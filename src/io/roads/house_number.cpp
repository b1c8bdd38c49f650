#include "io/roads/house_number.hpp"

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "text/text.hpp"

namespace rondo::io {
namespace {

using Words = std::vector<std::string_view>;

constexpr std::string_view word_breaks = " ,.#";

/// Each digit becomes "9" and each letter "a", so "1234ab" has the shape "9999aa".
std::string shape_of(std::string_view word) {
  std::string shape(word);
  for (char& letter : shape) letter = is_digit(letter) ? '9' : letter == '-' ? '-' : 'a';
  return shape;
}

/// Gives the number of words at the head of the text that are written like a postcode.
std::size_t postcode_words(std::span<const std::string_view> words) {
  const std::string shape = shape_of(words.front());
  const std::string next = words.size() > 1 ? shape_of(words[1]) : "";
  const auto is_among = [&](std::string_view shapes) { return std::ranges::count(split(shapes, " "), shape) > 0; };
  // Sweden, Czechia and India write theirs in two groups of digits.
  if (shape == "999" && (next == "99" || next == "999")) return 2;
  // Britain, Ireland and Canada write theirs in two groups of digits and letters.
  if (is_among("a9 a99 a9a aa9 aa99 aa9a") && next.size() >= 3 && next.find('9') != std::string::npos) return 2;
  // Four digits are a postcode before a town, but a house number if they stand alone.
  if (shape == "9999") return next.starts_with('a') ? 1 : 0;
  const bool is_long = shape.find("99999") != std::string::npos;
  return is_long || is_among("9999aa a-9999 aa-9999 99-999 999-9999 9999-999 aa99aa aa999aa a9a9a9") ? 1 : 0;
}

}  // namespace

bool has_house_number(std::string_view address, std::string_view found) {
  const std::string given = lowercase(address);
  const std::string match = lowercase(found);
  const std::size_t comma = std::min(match.find(','), match.size());
  const Words street = split(std::string_view(match).substr(0, comma), word_breaks);
  const Words area = split(std::string_view(match).substr(comma), word_breaks);
  // Each number in the street's name explains one in the address, so "Calle 5, 5" still has a house number.
  Words unused = street;
  const auto is_of_street = [&](std::string_view word) {
    return word.size() > 2 && std::ranges::count(street, word) > 0;
  };
  for (const std::string_view part : split(given, ",")) {
    const Words words = split(part, word_breaks);
    for (std::size_t index = 0; index < words.size(); ++index) {
      const std::string_view word = words[index];
      if (std::ranges::none_of(word, is_digit)) continue;
      if (const auto own = std::ranges::find(unused, word); own != unused.end()) {
        unused.erase(own);
        continue;
      }
      // Beside the street's name, even a number of five digits is that of a house.
      const bool is_beside_street = part.data() == given.data() || std::ranges::any_of(words, is_of_street);
      const std::size_t length = is_beside_street ? 0 : postcode_words(std::span(words).subspan(index));
      const bool is_found_postcode = word.size() > (is_beside_street ? 4 : 2) && std::ranges::count(area, word) > 0;
      if (length == 0 && !is_found_postcode) return true;
      if (length > 1) ++index;
    }
  }
  return false;
}

}  // namespace rondo::io
