// Reads a customer's `visits`.
#pragma once

#include "io/json/node.hpp"
#include "model/flexibility.hpp"

namespace rondo::io {

/// Checks the keys and how they combine; the Problem checks the values.
Visits read_visits(const Node& node, const Horizon& horizon);

/// Overwrites what the problem's rules, or a customer, say about exceptions. `false` turns a rule off.
void read_flexibility(const Node& owner, Flexibility& flexibility);

}  // namespace rondo::io
