// Finds the header of a list: below any title, in one row or two, and perhaps with a row of units.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/cells/fields.hpp"
#include "io/lists/mapping.hpp"

namespace rondo::io {

struct Heading {
  /// As the user would name the column.
  std::string shown;
  /// With its group and its unit, where those say something.
  std::string wording;
};

struct Header {
  /// Indices into the sheet's rows.
  std::size_t row = 0;
  std::size_t first_of_body = 0;
  /// An index of the languages.
  int language = 0;
  std::vector<Heading> headings;
};

/// The header is the row near the top with the most known names; nothing if no row has any, unless it
/// `takes_any_table` and the sheet is one. Throws InputError if there
/// are too many columns.
std::optional<Header> find_header(const table::Sheet& sheet, std::span<const Field> fields, const Mapping& mapping,
                                  bool takes_any_table = false);

}  // namespace rondo::io
