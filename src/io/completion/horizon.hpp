// The days that a list is planned for, where its owner does not say.
#pragma once

#include "io/document/document.hpp"

namespace rondo::io {

/// Fills in the shortest horizon that all frequencies and visit dates fit. Without a start, it sets aside with a
/// warning the dates that only refine a frequency, such as a last visit.
void choose_horizon(Document& document);

}  // namespace rondo::io
