// Small things that every reader does with text.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace rondo {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

std::string_view trim(std::string_view text);
/// These two change ASCII letters only.
std::string lowercase(std::string_view text);
std::string uppercase(std::string_view text);

/// The parts between any of the separators, trimmed, and without the empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);
/// Without overlong forms, surrogates or code points past U+10FFFF, as JSON demands.
bool is_utf8(std::string_view text);
/// XML has no room for U+FFFE and U+FFFF, so they become the replacement character.
std::string without_noncharacters(std::string_view text);
/// At most so many bytes, without cutting a character in two.
std::string_view utf8_prefix(std::string_view text, std::size_t bytes);

/// The whole text as a finite number with a decimal point, whatever the locale.
std::optional<double> parse_number(std::string_view text);

/// Puts "***" for the user and the password of a server's address in the text.
std::string hide_login(std::string_view text);

/// In quotes, cut short, and without control characters or a server's password, for a message.
std::string in_quotes(std::string_view whole);

/// Asks "did you mean" the choice that `word` is most likely a misspelling of. If none is close, it gives `otherwise`.
std::string suggest(std::string_view word, std::string_view otherwise, std::span<const std::string_view> choices);

}  // namespace rondo
