// Applies --set and its shorthands to a problem's JSON.
#pragma once

#include "io/json_text.hpp"
#include "io/problem_file.hpp"

namespace rondo::io {

/// In a path, a step into a list is an item's id, or `*` for all items. A value is JSON, or else text.
void apply(const Overrides& overrides, Json& problem);

}  // namespace rondo::io
