// Applies --off: days on which a single vehicle does not work.
#pragma once

#include "io/document/overrides.hpp"
#include "io/json/json_text.hpp"

namespace rondo::io {

/// Adds the dates to that vehicle's `days_off`. An entry with a count is split for this, and every vehicle keeps its
/// name and its place in the fleet. The id of such an entry means all its vehicles, also after the split.
void apply_leave(const Overrides& overrides, Json& problem);

}  // namespace rondo::io
