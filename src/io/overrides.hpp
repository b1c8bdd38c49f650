// Applies --set and its shorthands to a problem's JSON.
#pragma once

#include "io/json_text.hpp"
#include "io/problem_file.hpp"

namespace rondo::io {

/// In a path, a step into a list is an item's id, or `*` for all items. A value is JSON, or else text.
void apply(const Overrides& overrides, Json& problem);

/// The values between commas. Those in brackets, braces or quotes are part of a value.
std::vector<std::string> split_values(std::string_view text);

}  // namespace rondo::io
