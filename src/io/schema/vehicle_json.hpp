// Reads an entry of a problem's `vehicles`.
#pragma once

#include "io/schema/fields_json.hpp"

namespace rondo::io {

VehicleEntry read_vehicle(const Node& node, const FileScope& scope);

}  // namespace rondo::io
