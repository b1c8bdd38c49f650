#include "io/lists/geojson.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "io/words/projections.hpp"
#include "io/words/scanner.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

table::Cell cell_of(const Json& value) {
  if (value.is_null()) return {};
  if (value.is_string()) return std::string(table::strip(value.get_ref<const std::string&>()));
  if (value.is_number()) {
    table::Cell cell = table::Cell::number(value.get<double>());
    // A long id keeps all its digits.
    if (value.is_number_integer()) cell.text = value.dump();
    return cell;
  }
  if (!value.is_array() || !std::ranges::all_of(value, &Json::is_primitive)) return value.dump();
  std::string text;
  for (const Json& item : value) text += (text.empty() ? "" : ", ") + cell_of(item).text;
  return text;
}

std::optional<double> number_in(const Json& value) {
  if (value.is_string()) return parse_number(trim(value.get_ref<const std::string&>()));
  return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
}

/// Older files name their system of coordinates.
std::string system_of(const Json& json) {
  const Json& properties = member(member(json, "crs"), "properties");
  const std::string name = cell_of(member(properties, properties.contains("code") ? "code" : "name")).text;
  return name.empty() ? "EPSG:4326" : name;
}

table::Cell place_cell(const Json& geometry, const std::string& system, int number) {
  if (geometry.is_null()) return {};
  const Json& type = member(geometry, "type");
  const Json& all = member(geometry, "coordinates");
  const Json& point = type == "MultiPoint" && all.is_array() && all.size() == 1 ? all.front() : all;
  if (!point.is_array() || point.size() < 2 || !number_in(point[0]) || !number_in(point[1])) {
    throw InputError(
        fmt::format("feature {}", number),
        fmt::format("its geometry is {}, and not one point; export the points of the stops, or the centroids",
                    type == "Point" || !type.is_string() ? "broken" : "a " + in_quotes(type.get<std::string>())));
  }
  const std::optional<Point> degrees = in_degrees({number_in(point[0]).value(), number_in(point[1]).value()}, system);
  if (!degrees) {
    throw InputError(
        "crs", fmt::format("the coordinates are in {}, which Rondo does not know; export them in WGS 84 (EPSG:4326)",
                           in_quotes(system)));
  }
  return fmt::format("POINT ({} {})", degrees->x, degrees->y);
}

}  // namespace

bool is_geojson(const Json& json) {
  return member(json, "type") == "FeatureCollection" || member(json, "type") == "Feature";
}

table::Sheet geojson_sheet(Json json) {
  const std::string system = system_of(json);
  Json features = json["type"] == "Feature" ? Json::array({std::move(json)}) : std::move(json["features"]);
  if (!features.is_array()) throw InputError("", "is GeoJSON without a list of features; export it again");
  table::Sheet sheet;
  sheet.row_name = "feature";
  sheet.add({"Coordinates"});
  std::unordered_map<std::string, std::size_t> columns;
  std::size_t cells = 0;
  for (Json& feature : features) {
    table::Row row{.cells = {}, .number = static_cast<int>(&feature - &features.front()) + 1};
    row.cells.push_back(place_cell(member(feature, "geometry"), system, row.number));
    const auto put = [&](const std::string& key, const Json& value) {
      const auto [column, is_new] = columns.emplace(key, columns.size() + 1);
      // The geometry has the last word on the place.
      const bool is_place =
          is_new && Scanner::is_one_of(key, {"lat", "lon", "lng", "long", "latitude", "longitude", "coordinates"});
      if (is_new) sheet.rows.front().cells.emplace_back(is_place ? "meta." + key : key);
      if (columns.size() >= limits::columns)
        throw InputError("", fmt::format("has more than the limit of {} properties; remove some", limits::columns));
      row.cells.resize(std::max(row.cells.size(), column->second + 1));
      row.cells[column->second] = cell_of(value);
    };
    const Json& properties = member(feature, "properties");
    if (feature.contains("id") && !properties.contains("id")) put("Feature ID", feature["id"]);
    for (auto item = properties.begin(); properties.is_object() && item != properties.end(); ++item)
      put(item.key(), *item);
    table::limit_cells(cells += row.cells.size());
    feature = nullptr;
    if (row.filled() > 0) sheet.rows.push_back(std::move(row));
  }
  return sheet;
}

}  // namespace rondo::io
