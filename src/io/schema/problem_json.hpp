// Reads the problem format. Every other kind of problem file is first turned into this one.
#pragma once

#include <string>
#include <vector>

#include "io/json/node.hpp"
#include "model/problem.hpp"

namespace rondo::io {

/// Checks keys, kinds and references; the Problem checks the values.
ProblemData read_problem_data(const Json& json, std::vector<std::string>& warnings);
/// The same, but it may leave the customers null, so that a large problem is not in memory twice.
ProblemData take_problem_data(Json& json, std::vector<std::string>& warnings);

/// Refuses what is no problem at all, or one of a later version.
void check_problem_file(const Json& json);
Horizon read_horizon(const Node& node);

}  // namespace rondo::io
