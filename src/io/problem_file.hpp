// Opens a problem file of any format.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/problem.hpp"

namespace rondo::io {

/// Changes to a problem, made before it is checked.
struct Overrides {
  /// The count of a fleet with a single entry.
  std::optional<int> vehicles;
  /// Each is PATH=VALUE, such as `vehicles.van.count=4`.
  std::vector<std::string> settings;
};

struct ProblemFile {
  Problem problem;
  std::vector<std::string> warnings;
  /// The problem in Rondo's own format, if it was asked for.
  std::string json;
};

enum class KeepJson : bool { no, yes };

/// Tells the format by the content. Throws InputError, with `name` at its head.
ProblemFile parse_problem(std::string bytes, const std::string& name, const Overrides& overrides = {},
                          KeepJson keep = KeepJson::no);
ProblemFile read_problem(const std::string& path, const Overrides& overrides = {}, KeepJson keep = KeepJson::no);

}  // namespace rondo::io
