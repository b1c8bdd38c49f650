// The whole command line, for the program and for Python's script.
#pragma once

#include <string>
#include <vector>

namespace rondo::cli {

/// Returns the exit status. `program` has the words that start this command line anew, of which the first is a path.
int run_program(int count, const char* const* words, const std::vector<std::string>& program = {"/proc/self/exe"});

}  // namespace rondo::cli
