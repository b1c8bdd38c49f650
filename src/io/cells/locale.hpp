// How a sheet writes decimals, dates and words, as far as its unambiguous cells show.
#pragma once

#include <optional>

#include "table/table.hpp"

namespace rondo::io {

struct Locale {
  /// Decides 1,234 and 1.234.
  std::optional<char> decimal_mark;
  /// Decides 04/01/2027.
  std::optional<bool> day_first;
  /// An index of the languages. It decides whether "ma" is a Monday or a Tuesday.
  int language = 0;
};

Locale detect_locale(const table::Sheet& sheet);

}  // namespace rondo::io
