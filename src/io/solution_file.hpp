// The values that another solver found for an exported model.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace rondo::io {

/// By the variables' names. It takes the solution files of HiGHS, Gurobi, CPLEX, SCIP and Cbc, and any other with a
/// name and its value on each line. Throws InputError if there is no value.
std::map<std::string, double> parse_solution(std::string_view text);
std::map<std::string, double> read_solution(const std::string& path);

}  // namespace rondo::io
