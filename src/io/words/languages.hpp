// The words of each language that lists are kept in. The grammars and the headers know only the English ones.
#pragma once

#include <span>
#include <string_view>

namespace rondo::io {

/// Each table is a list of entries with semicolons between them. An entry reads "English: word, other words".
/// Where the English is "-", the words say nothing and are dropped.
struct Language {
  std::string_view name;
  /// For headers, the names of sheets and the names of settings. Compounds of these words are understood too.
  std::string_view headers;
  /// For cells, and for headers too. The first word for a weekday is its full name.
  std::string_view cells;
};

/// The index of English, whose tables hold synonyms.
inline constexpr int english = 0;

std::span<const Language> languages();

}  // namespace rondo::io
