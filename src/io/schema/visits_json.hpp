// Reads a customer's `visits`.
#pragma once

#include "io/json/node.hpp"
#include "model/visits.hpp"

namespace rondo::io {

/// Checks the keys and how they combine; the Problem checks the values.
Visits read_visits(const Node& node, const Horizon& horizon);

}  // namespace rondo::io
