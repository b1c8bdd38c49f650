// What was seen while a file was read, for showing it to its owner. It is kept even if the reading fails.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "table/table.hpp"

namespace rondo::io {

/// What became of one place's address.
struct Lookup {
  std::string id;
  std::string address;
  /// "found", "doubtful", "missing", or "pending" if the geocoder was not asked.
  std::string outcome;
  /// For one that is doubtful or missing, the end of a sentence about the address.
  std::string detail = {};
};

struct TracedColumn {
  std::string header;
  /// A path such as "visits.count". It is empty while the header is not understood as a whole.
  std::string field = {};
  std::string unit = {};
};

struct Trace {
  /// The customers' sheet with the rows of its list alone, if the file has such a sheet.
  table::Sheet list;
  std::vector<TracedColumn> columns;
  /// The ids of the places, by their rows as messages name those.
  std::map<std::string, std::string> ids;
  std::vector<Lookup> lookups;
  /// Those about the columns, which may explain a failure.
  std::vector<std::string> warnings;
};

}  // namespace rondo::io
