// Distances and travel times from a sheet: a whole matrix, half of one, or a list of pairs.
#pragma once

#include "io/document/document.hpp"
#include "io/lists/complaints.hpp"

namespace rondo::io {

/// Whether the sheet has the same labels along the top as down the side, or columns From and To.
bool is_matrix(const table::Sheet& sheet);

/// Adds the sheet to the document's `travel`. Its numbers are `key`, "distances" or "durations", unless their header
/// says otherwise.
void add_matrix(const table::Sheet& sheet, const char* key, Document& document, Complaints& complaints);

/// Where there are distances but no durations, the speed gives those.
void time_by_speed(Document& document);

}  // namespace rondo::io
