// A map's points as a list.
#pragma once

#include "io/json/json_text.hpp"
#include "table/table.hpp"

namespace rondo::io {

bool is_geojson(const Json& json);

/// A row for each feature, with a column for its geometry and one for each property. Throws InputError.
table::Sheet geojson_sheet(Json json);

}  // namespace rondo::io
