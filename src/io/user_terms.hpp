// Says where a faulty value came from: a flag, a cell or a line, rather than its path in the problem's JSON.
#pragma once

#include "base/error.hpp"
#include "io/document/document.hpp"
#include "io/document/overrides.hpp"
#include "table/table.hpp"

namespace rondo::io {

/// Rewords an error whose place is a path such as `customers[3].demand`. `sheets` are those that the document was read
/// from, if any. The search for the source starts only now, so a problem without faults pays nothing for it.
InputError in_user_terms(const InputError& error, const Document& document, const table::Workbook& sheets,
                         const Overrides& overrides);

}  // namespace rondo::io
