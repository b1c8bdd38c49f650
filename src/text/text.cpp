#include "text/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

namespace rondo {
namespace {

constexpr std::size_t longest_quote = 60;

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)}));
    }
  }
  return row.back();
}

std::string change_case(std::string_view text, char from, char to) {
  std::string changed(text);
  for (char& letter : changed) {
    if (letter >= from && letter < from + 26) letter = static_cast<char>(letter - from + to);
  }
  return changed;
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n\f\v";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string lowercase(std::string_view text) { return change_case(text, 'A', 'a'); }

std::string uppercase(std::string_view text) { return change_case(text, 'a', 'A'); }

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  for (std::size_t from = 0; from < text.size();) {
    const std::size_t to = std::min(text.find_first_of(separators, from), text.size());
    if (const std::string_view part = trim(text.substr(from, to - from)); !part.empty()) parts.push_back(part);
    from = to + 1;
  }
  return parts;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string changed;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    changed.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return changed.append(text);
}

bool is_utf8(std::string_view text) {
  constexpr std::array least{0U, 0U, 0x80U, 0x800U, 0x10000U};
  for (std::size_t at = 0; at < text.size();) {
    const auto lead = static_cast<unsigned char>(text[at++]);
    if (lead < 0x80) continue;
    const int length = std::countl_one(lead);
    if (length < 2 || length > 4) return false;
    unsigned code = lead & (0x7FU >> length);
    for (int taken = 1; taken < length; ++taken, ++at) {
      if (at == text.size() || (text[at] & 0xC0) != 0x80) return false;
      code = (code << 6) | (text[at] & 0x3F);
    }
    if (code < least[length] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return false;
  }
  return true;
}

std::string without_noncharacters(std::string_view text) {
  return replace_all(replace_all(text, "\xEF\xBF\xBE", "\uFFFD"), "\xEF\xBF\xBF", "\uFFFD");
}

std::string_view utf8_prefix(std::string_view text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && (text[bytes] & 0xC0) == 0x80) --bytes;
  return text.substr(0, bytes);
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string hide_login(std::string_view text) {
  const std::size_t at = text.rfind('@');
  const std::size_t colon = text.find(':');
  if (at == std::string_view::npos || colon > at) return std::string(text);
  const std::size_t scheme = text.find("://");
  const std::size_t first = scheme < at ? scheme + 3 : text.find_last_of(" =", colon) + 1;
  const std::string_view login = text.substr(first, at - first);
  // A link to a map has an "@" in its path, and a sentence may have a colon before a mail address.
  const bool is_login = scheme < at
                            ? login.find(':') != std::string_view::npos || login.find('/') == std::string_view::npos
                            : login.find(' ') == std::string_view::npos;
  return is_login ? std::string(text.substr(0, first)).append("***").append(text.substr(at)) : std::string(text);
}

std::string in_quotes(std::string_view whole) {
  const std::string text = hide_login(whole);
  std::string shown(utf8_prefix(text, longest_quote));
  std::ranges::replace_if(
      shown, [](unsigned char letter) { return letter < ' ' || letter == 0x7F; }, ' ');
  return '"' + shown + (shown.size() < text.size() ? "...\"" : "\"");
}

std::string suggest(std::string_view word, std::string_view otherwise, std::span<const std::string_view> choices) {
  const std::string lower = lowercase(word.substr(0, longest_quote));
  const auto apart = [&](std::string_view choice) {
    // "latitude" is far from "lat" letter by letter.
    const bool contained = choice.size() > 2 && lower.size() > 2 &&
                           (lower.find(choice) != std::string::npos || choice.find(lower) != std::string::npos);
    const std::size_t distance = edit_distance(lower, lowercase(choice));
    return std::pair(contained ? std::min<std::size_t>(distance, 2) : distance, distance);
  };
  const auto nearest = std::ranges::min_element(choices, {}, apart);
  const bool is_close = nearest != choices.end() &&
                        apart(*nearest).first <= std::max<std::size_t>(lower.size() > 3 ? 2 : 1, lower.size() / 3);
  return is_close ? "did you mean " + in_quotes(*nearest) + '?' : std::string(otherwise);
}

}  // namespace rondo
