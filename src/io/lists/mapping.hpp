// What the user says that their own headers and values mean: by --column, or once and for all in a mapping sheet.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "io/lists/complaints.hpp"

namespace rondo::io {

/// From a cell's simplified text to the words that it stands for. Empty words say nothing.
using ValueMap = std::map<std::string, std::string>;

struct MappedColumn {
  /// Values without a header hold in each column of their field.
  std::string header;
  /// A name that `recognise` knows, or "meta". If it is empty, the column keeps its own meaning.
  std::string field;
  ValueMap values = {};
  /// Whether the column holds the field, rather than just some values that bear on it.
  bool is_whole = false;
  /// A flag speaks of this list, so its header must be there. A mapping serves many lists.
  bool is_required = false;
};

using Mapping = std::vector<MappedColumn>;

/// Each flag is FIELD=HEADER. Throws InputError.
void add_column_flags(std::span<const std::string> flags, Mapping& mapping);

/// The sheet has the columns Header, Field, Value and Means. A row without a value says which field a column holds.
void add_mapping_sheet(const table::Sheet& sheet, Mapping& mapping, Complaints& complaints);

}  // namespace rondo::io
