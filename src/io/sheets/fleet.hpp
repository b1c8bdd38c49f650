// The vehicles as a list speaks of them: by their drivers' names, their depots and their homes.
#pragma once

#include "io/document/document.hpp"
#include "io/lists/judge.hpp"

namespace rondo::io {

/// A vehicle goes by its id. The text in its own columns, such as its driver's name, and its depot name it too.
FleetNames names_of_fleet(const Json& vehicles);

/// Turns the names in the customers' `vehicles` into ids. Without any vehicles, there is one for each of those names
/// if every customer has one, or else just one.
void assign_vehicles(const FleetNames& names, Document& document);

/// A vehicle with coordinates gets a depot there, at which it starts.
void settle_homes(Document& document);

}  // namespace rondo::io
