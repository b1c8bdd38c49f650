// Puts cells and headers into the English words that the readers know.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "io/words/languages.hpp"

namespace rondo::io {

/// One entry of a language's table.
struct Translation {
  std::string_view english;
  std::vector<std::string_view> words;
};

std::vector<Translation> entries_of(std::string_view table);

/// A cell's text, simplified, with the English for each word that the language has. Other words stay.
std::string translate(std::string_view text, int language);

/// The English of a text that is a single entry in some language, such as "ja" or "Stunden"; else the text, simplified.
std::string english_for(std::string_view text);

using WordSet = std::set<std::string, std::less<>>;

/// The words of a header in English, with one word for all its synonyms. A compound is taken apart if its parts are
/// the language's words or among the `known` ones: "Kundennr" gives "customer" and "no".
std::vector<std::string> header_words(std::string_view header, int language, const WordSet& known);

/// The language that explains the most of these texts, or English.
int likeliest_language(std::span<const std::string_view> texts);

[[noreturn]] void differs_by_language(std::string_view text, int one, int other);

/// Gives `read` the text in English. That of the `usual` language is tried first, then the text as it is, and then any
/// language's, provided that those which can be read agree. The error is that of the text as it is.
template <class Read>
auto in_any_language(std::string_view text, int usual, Read read) {
  using Result = decltype(read(text));
  const auto attempt = [&](int language) -> std::optional<Result> {
    try {
      return read(translate(text, language));
    } catch (const InputError&) {
      return std::nullopt;
    }
  };
  if (auto result = usual == english ? std::nullopt : attempt(usual)) return std::move(*result);
  try {
    return read(text);
  } catch (const InputError&) {
    std::optional<Result> found;
    const std::string untranslated = translate(text, english);
    for (int language = english + 1, first = 0; language < std::ssize(languages()); ++language) {
      std::optional<Result> result = translate(text, language) == untranslated ? std::nullopt : attempt(language);
      if (result && found && !(*result == *found)) differs_by_language(text, first, language);
      if (!result || found) continue;
      found = std::move(result);
      first = language;
    }
    if (!found) throw;
    return std::move(*found);
  }
}

}  // namespace rondo::io
