#include "io/cells/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

bool is_letter(char letter) { return letter >= 'a' && letter <= 'z'; }

}  // namespace

void not_understood(std::string_view text, std::string_view what) {
  throw InputError("", fmt::format("found {}; write {}", in_quotes(text), what));
}

std::string simplify(std::string_view text) {
  std::string plain = lowercase(text);
  if (std::ranges::all_of(plain, [](unsigned char letter) { return letter < 0x80; })) return plain;
  // Full-width forms, from U+FF01, as East Asian keyboards type them.
  for (std::size_t at = plain.find('\xEF'); at != std::string::npos && at + 2 < plain.size();
       at = plain.find('\xEF', at + 1)) {
    const int ascii = (((plain[at + 1] & 0x3F) << 6 | (plain[at + 2] & 0x3F)) - 0xF00) + ' ';
    if (ascii > ' ' && ascii < 0x7F) plain.replace(at, 3, lowercase(std::string(1, static_cast<char>(ascii))));
  }
  for (const char* blank : {"\u00A0", "\u202F", "\u2009"}) plain = replace_all(plain, blank, " ");
  for (const char* dash : {"\u2010", "\u2011", "\u2013", "\u2014", "\u2212"}) plain = replace_all(plain, dash, "-");
  for (const char* tick : {"\u2019", "\u2032"}) plain = replace_all(plain, tick, "'");
  return replace_all(replace_all(plain, "\u00D7", "x"), "\u2033", "\"");
}

int to_whole(std::string_view digits) { return static_cast<int>(std::min(parse_number(digits).value_or(1e9), 1e9)); }

bool Scanner::done() {
  at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
  return at_ == text_.size();
}

bool Scanner::take(std::initializer_list<std::string_view> choices) {
  if (done()) return false;
  const std::string_view rest = std::string_view(text_).substr(at_);
  for (const std::string_view choice : choices) {
    if (!rest.starts_with(choice)) continue;
    if (is_letter(choice.back()) && rest.size() > choice.size() && is_letter(rest[choice.size()])) continue;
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
