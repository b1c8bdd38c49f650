// The combinations of a few settings, and the figures by which their plans are compared.
#pragma once

#include <string>
#include <vector>

#include "model/outcome.hpp"
#include "model/problem.hpp"

namespace rondo {

/// Something that varies, with its values as text.
struct Axis {
  std::string name;
  std::vector<std::string> values;
};

/// One value of each axis; the last axis varies fastest. Throws InputError past `limits::what_ifs`.
std::vector<std::vector<std::string>> combinations(const std::vector<Axis>& axes);

Outcome outcome_of(const Problem& problem, const Plan& plan, std::vector<std::string> values);

}  // namespace rondo
