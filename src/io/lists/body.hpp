// Tells a list's own rows from the page headers, totals and remarks among them.
#pragma once

#include "io/lists/layout.hpp"

namespace rondo::io {

/// Fills in the layout's body, and warns of the rows that are skipped or hidden.
void find_body(const table::Sheet& sheet, bool is_exact, Layout& layout);

}  // namespace rondo::io
