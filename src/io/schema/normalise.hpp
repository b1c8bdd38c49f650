// Rewrites the keys that only say in other words what the basic ones can, so that the reader and other programs need
// not know them.
#pragma once

#include "io/json/json_text.hpp"

namespace rondo::io {

/// A matrix in `distance_unit` or `duration_unit` goes to kilometres or minutes. Days stay as they were
/// written, since a weekday or a date keeps its meaning in another horizon, and a day number does not.
void normalise(Json& problem);

}  // namespace rondo::io
