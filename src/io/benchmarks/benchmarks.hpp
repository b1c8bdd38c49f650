// The formats in which researchers publish problems.
#pragma once

#include "io/benchmarks/lines.hpp"
#include "io/document/document.hpp"

namespace rondo::io {

bool is_cordeau(const Lines& lines);
Document read_cordeau(const Lines& lines);

bool is_solomon(const Lines& lines);
Document read_solomon(const Lines& lines);

bool is_vrplib(const Lines& lines);
Document read_vrplib(const Lines& lines);

/// A problem with empty lists.
Document blank_document(std::string_view name, int days);
/// Appends to "depots", "vehicles" or "customers", and notes the line that the item came from.
void add_item(Document& document, const char* list, Json item, const Line& origin);

}  // namespace rondo::io
