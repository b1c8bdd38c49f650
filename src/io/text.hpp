// Small things that every reader does with text.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace rondo::io {

std::string_view trim(std::string_view text);
/// These two change ASCII letters only.
std::string lowercase(std::string_view text);
std::string uppercase(std::string_view text);

/// The whole text as a finite number with a decimal point, whatever the locale.
std::optional<double> parse_number(std::string_view text);

/// In quotes, cut short and without control characters, for a message.
std::string in_quotes(std::string_view text);

/// The choice that `word` is most likely a misspelling of. `choices` is not empty.
std::string_view nearest(std::string_view word, std::span<const std::string_view> choices);

}  // namespace rondo::io
