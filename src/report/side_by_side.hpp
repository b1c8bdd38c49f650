// Two plans of one problem, side by side.
#pragma once

#include <string>
#include <vector>

#include "report/digest.hpp"

namespace rondo::report {

struct SideBySide {
  const Digest& before;
  const Digest& after;
  std::vector<Change> changes;
};

/// For a terminal: the figures, and the first few broken rules and changes. Each item is one line.
std::vector<std::string> to_lines(const SideBySide& plans);
/// The others have all of them. The page needs neither a network nor scripts.
std::string to_html(const SideBySide& plans);
std::string to_csv(const SideBySide& plans);
std::string to_xlsx(const SideBySide& plans);

}  // namespace rondo::report
