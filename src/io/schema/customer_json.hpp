// Reads an entry of a problem's `customers`.
#pragma once

#include "io/schema/fields_json.hpp"

namespace rondo::io {

/// Gives a customer that has only those of the problem's `rules` that a customer may override.
Customer read_usual_customer(const Node& rules);
Customer read_customer(const Node& node, const Customer& usual, FileScope& scope);

}  // namespace rondo::io
