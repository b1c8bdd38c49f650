// A problem file of any format, as JSON that can still be changed before it becomes a Problem.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/json/json_text.hpp"

namespace rondo::io {

/// A column of a list, and the path of the field that it holds.
struct SourceColumn {
  std::string path;
  std::size_t index = 0;
  std::string header;
  std::string unit;
};

struct Document {
  Json json;
  /// For a file that was not JSON: where each object came from, as in "customers[3]" to "line 12".
  std::map<std::string, std::string> origins;
  std::vector<std::string> warnings;

  bool is_spreadsheet = false;
  /// `convert` wrote the spreadsheet, so it means exactly what it says.
  bool is_exact = false;
  /// How its columns were understood.
  std::vector<std::string> notes;
  /// For each list of the problem, such as "customers", the columns that it was read from.
  std::map<std::string, std::vector<SourceColumn>> columns;
};

/// Takes out the customers that are marked, and keeps the origins of the others.
void drop_customers(Document& document, const std::vector<bool>& marked);

}  // namespace rondo::io
