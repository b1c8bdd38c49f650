// The manual page and the shell's completion, written from the declared arguments so that they cannot go stale.
#pragma once

#include <CLI/CLI.hpp>
#include <string>

namespace rondo::cli {

std::string manual_page(const CLI::App& app);
std::string bash_completion(const CLI::App& app);

}  // namespace rondo::cli
