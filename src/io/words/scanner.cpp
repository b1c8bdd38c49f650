#include "io/words/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "base/error.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// The plain letter of each character from U+00C0 to U+017F. A dot stands for one that has none.
constexpr std::string_view plain_letters =
    "aaaaaa.ceeeeiiiidnoooooxouuuuy.saaaaaa.ceeeeiiiidnooooo.ouuuuy.y"
    "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiii..jjkkkllllllllllnnnnnnnnnoooooo.."
    "rrrrrrssssssssttttttuuuuuuuuuuuu"
    "wwyyyzzzzzzs";
static_assert(plain_letters.size() == 0x180 - 0xC0);

/// What a character beyond ASCII is typed as on a plain keyboard, if anything.
std::optional<std::string> plain_form(unsigned code) {
  if (code == 0xDF) return "ss";
  if (code >= 0xC0 && code < 0x180 && plain_letters[code - 0xC0] != '.')
    return std::string(1, plain_letters[code - 0xC0]);
  // These are accents that stand apart from their letter, and marks without a width.
  if ((code >= 0x300 && code < 0x370) || (code >= 0x200B && code <= 0x200F) || code == 0xFE0F || code == 0xAD)
    return "";
  // East Asian keyboards type these full-width forms.
  if (code > 0xFF00 && code < 0xFF5F) return lowercase(std::string(1, static_cast<char>(code - 0xFF00 + ' ')));
  if (code == 0xA0 || code == 0x202F || code == 0x3000 || (code >= 0x2000 && code <= 0x200A)) return " ";
  if ((code >= 0x2010 && code <= 0x2015) || code == 0x2212 || code == 0x301C) return "-";
  if (code == 0x2019 || code == 0x2032 || code == 0xB4) return "'";
  if (code == 0x2033 || code == 0x201D) return "\"";
  if (code == 0xB2 || code == 0xB3) return code == 0xB2 ? "2" : "3";
  if (code == 0xAA) return "a";
  if (code == 0xB7 || code == 0x2022) return ";";
  return std::nullopt;
}

}  // namespace

void not_understood(std::string_view text, std::string_view what) {
  throw InputError("", fmt::format("found {}; write {}", in_quotes(text), what));
}

std::string simplify(std::string_view text) {
  std::string plain = lowercase(text);
  if (std::ranges::all_of(plain, [](unsigned char letter) { return letter < 0x80; })) return plain;
  std::string folded;
  for (std::size_t at = 0; at < plain.size();) {
    const auto lead = static_cast<unsigned char>(plain[at]);
    const std::string_view character = std::string_view(plain).substr(at, std::max(1, std::countl_one(lead)));
    unsigned code = lead & (0x7FU >> character.size());
    for (const char next : character.substr(1)) code = code << 6 | (next & 0x3F);
    folded += character.size() > 1 ? plain_form(code).value_or(std::string(character)) : character;
    at += character.size();
  }
  return folded;
}

std::string squeeze(std::string_view text) {
  std::string key = replace_all(simplify(text), "#", "no");
  std::erase_if(key, [](char letter) { return (letter & 0x80) == 0 && !is_letter(letter) && !is_digit(letter); });
  return key;
}

int to_whole(std::string_view digits) { return static_cast<int>(std::min(parse_number(digits).value_or(1e9), 1e9)); }

bool Scanner::done() {
  at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
  return at_ == text_.size();
}

bool Scanner::ends() { return done() || trim(rest()) == "."; }

std::string_view Scanner::rest() { return done() ? std::string_view() : std::string_view(text_).substr(at_); }

bool Scanner::sees(std::initializer_list<std::string_view> choices) {
  const std::size_t before = at_;
  const bool found = take(choices);
  at_ = before;
  return found;
}

bool Scanner::is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  Scanner scanner(text);
  return std::ranges::any_of(choices, [&](std::string_view choice) {
    return scanner.attempt([&] { return scanner.take({choice}) && scanner.ends(); });
  });
}

bool Scanner::take(std::initializer_list<std::string_view> choices) {
  const std::string_view left = rest();
  for (const std::string_view choice : choices) {
    if (left.empty() || left.front() != choice.front() || !left.starts_with(choice)) continue;
    if (is_letter(choice.back()) && left.size() > choice.size() && is_letter(left[choice.size()])) continue;
    at_ += choice.size();
    return true;
  }
  return false;
}

void Scanner::skip(std::initializer_list<std::string_view> choices) {
  while (take(choices)) {
  }
}

std::optional<char> Scanner::take_joint(std::string_view characters) {
  if (at_ + 1 >= text_.size() || characters.find(text_[at_]) == std::string_view::npos || !is_digit(text_[at_ + 1])) {
    return std::nullopt;
  }
  return text_[at_++];
}

std::string_view Scanner::run_of(std::string_view characters) {
  if (done()) return {};
  const std::size_t from = at_;
  at_ = std::min(text_.find_first_not_of(characters, from), text_.size());
  return std::string_view(text_).substr(from, at_ - from);
}

std::string_view Scanner::digits() { return run_of("0123456789"); }

std::string_view Scanner::word() { return run_of("abcdefghijklmnopqrstuvwxyz"); }

std::optional<double> Scanner::decimal() {
  std::string number(digits());
  if (take_joint(".,")) number.append(".").append(digits());
  return parse_number(number);
}

}  // namespace rondo::io
