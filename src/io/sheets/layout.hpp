// Where a sheet's header is, and what each of its columns means.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/cells/fields.hpp"
#include "table/table.hpp"

namespace rondo::io {

struct Column {
  std::string header;
  /// A column that is not understood is carried along in `meta`.
  Meaning meaning;

  bool carried() const { return meaning.path.front() == "meta"; }
};

struct Layout {
  /// An index into the sheet's rows.
  std::size_t header_row = 0;
  std::vector<Column> columns;

  std::optional<std::size_t> find(std::string_view path) const;
  /// From now on this column is the one for that field, and any other that was is carried along.
  void assign(std::size_t column, Meaning meaning);
};

/// The header is the row near the top with the most known names; nothing if no row has any. Each of `choices` is
/// FIELD=HEADER. Throws InputError for a choice that does not fit, or two columns that say the same.
std::optional<Layout> find_layout(const table::Sheet& sheet, std::span<const Field> fields,
                                  std::span<const std::string> choices = {});

/// A line for each column that is understood, and one for all that are carried along.
std::vector<std::string> describe(const Layout& layout);

}  // namespace rondo::io
