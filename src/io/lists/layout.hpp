// Which rows of a sheet are its list, and what each of its columns means.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/lists/header.hpp"
#include "io/lists/judge.hpp"

namespace rondo::io {

/// What a list is read in the light of.
struct ListContext {
  std::span<const Field> fields;
  Mapping mapping = {};
  FleetNames fleet = {};
  /// `convert` wrote the workbook, so a header that is a path means just that, and every row counts.
  bool is_exact = false;
  /// Any regular table is a list, even if none of its headers is known.
  bool takes_any_table = false;
};

struct Column {
  /// The column of the sheet. A mapping may read one of those as several fields.
  std::size_t source = 0;
  std::string header;
  /// A column that is not understood is carried along in `meta`.
  Meaning meaning;
  ValueMap values = {};
  bool is_empty = false;

  bool carried() const { return meaning.path.front() == "meta"; }
  void carry();
  /// The row's cell, or the words that the mapping has for it. Those are kept in `spare`.
  const table::Cell& cell_in(const table::Row& row, table::Cell& spare) const;
};

struct Layout {
  Header header;
  std::vector<Column> columns;
  ListStyle style;
  /// Indices of the sheet's rows below the header, without page headers, totals and footnotes.
  std::vector<std::size_t> body;
  std::vector<std::string> warnings;

  const Column* find(std::string_view path) const;
  bool has_coordinates() const;
  /// From now on this column is the one for that field, and any other that was is carried along.
  void assign(std::size_t column, Meaning meaning);
};

/// Nothing if no row has a known header. Throws InputError for a --column that does not fit, or for two columns that
/// say the same.
std::optional<Layout> find_layout(const table::Sheet& sheet, const ListContext& context);

/// The share of the list's rows whose cell in this column is neither empty nor that of an earlier row.
double distinct_share(const table::Sheet& sheet, const Layout& layout, const Column& column);

/// A line for each column that is understood, and one for all that are carried along.
std::vector<std::string> describe(const Layout& layout);

}  // namespace rondo::io
