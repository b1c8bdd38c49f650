// The whole command line, for the program and for Python's script.
#pragma once

namespace rondo::cli {

/// Returns the exit status.
int run_program(int count, const char* const* words);

}  // namespace rondo::cli
