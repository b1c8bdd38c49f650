// A problem file of any format, as JSON that can still be changed before it becomes a Problem.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/cells/frequency.hpp"
#include "io/json/json_text.hpp"

namespace rondo::io {

struct Document {
  Json json;
  /// For a file that was not JSON: where each object came from, as in "customers[3]" to "line 12".
  std::map<std::string, std::string> origins;
  std::vector<std::string> warnings;

  bool is_spreadsheet = false;
  /// How its columns were understood.
  std::vector<std::string> notes;
  /// By customer id. They become visit rules once the horizon and the fleet are settled.
  std::vector<std::pair<std::string, Frequency>> frequencies;
};

}  // namespace rondo::io
