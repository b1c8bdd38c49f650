// Notes a list's rows and the meaning of its columns in a trace.
#pragma once

#include "io/document/trace.hpp"
#include "io/lists/layout.hpp"

namespace rondo::io {

/// Without a layout, the first of the widest rows near the top counts as the header, and no column has a meaning.
void trace_list(const table::Sheet& sheet, const Layout* layout, Trace& trace);

}  // namespace rondo::io
