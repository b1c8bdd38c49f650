// Plans as the benchmark libraries publish them: VRPLIB's "Route #1: ..." lines, and TSPLIB's tours.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/plan.hpp"
#include "model/problem.hpp"

namespace rondo::io {

bool is_published_plan(std::string_view text);
/// The plan has only the order of its stops. A stated cost that its routes do not have gets a warning.
Plan read_published_plan(std::string_view text, const Problem& problem, std::vector<std::string>& warnings);

}  // namespace rondo::io
