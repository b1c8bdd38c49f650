// Reads the problem format. Every other kind of problem file is first turned into this one.
#pragma once

#include <string>
#include <vector>

#include "io/json_text.hpp"
#include "model/problem.hpp"

namespace rondo::io {

/// Checks keys, kinds and references; the Problem checks the values.
ProblemData read_problem_data(const Json& json, std::vector<std::string>& warnings);

}  // namespace rondo::io
