// Solomon's format: a name, a VEHICLE block, and a CUSTOMER table whose first row is the depot.
#include "base/limits.hpp"
#include "io/benchmarks/benchmarks.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

int next_numbers(const Lines& lines, int index, std::string_view what) {
  while (!lines.at(index, what).starts_with_number()) ++index;
  return index;
}

std::optional<int> find_vehicle_block(const Lines& lines) {
  for (int index = 0; index < std::min(lines.size(), 4); ++index) {
    if (lowercase(lines.at(index).text()) == "vehicle") return index;
  }
  return std::nullopt;
}

Json site_json(const Line& row) { return {{"id", row.id(0)}, {"x", row.json(1, "x")}, {"y", row.json(2, "y")}}; }

Json ready_and_due(const Line& row) { return {row.json(4, "the ready time"), row.json(5, "the due date")}; }

}  // namespace

bool is_solomon(const Lines& lines) { return find_vehicle_block(lines).has_value(); }

Document read_solomon(const Lines& lines) {
  const int block = find_vehicle_block(lines).value_or(0);
  Document document = blank_document(block > 0 ? lines.at(0).text() : "", 1);
  document.json["travel"] = {{"rounding", "floor"}, {"decimals", 1}};

  const int fleet_index = next_numbers(lines, block, "the number of vehicles");
  const int depot_index = next_numbers(lines, fleet_index + 1, "the depot");
  const Line fleet = lines.at(fleet_index);
  const Line depot = lines.at(depot_index);
  add_item(document, "depots", site_json(depot), depot);
  add_item(document, "vehicles",
           {{"id", "vehicle"},
            {"count", fleet.whole(0, "the number of vehicles", 1, limits::vehicles)},
            {"capacity", fleet.json(1, "the capacity")},
            {"shift", ready_and_due(depot)}},
           fleet);
  for (int index = depot_index + 1; index < lines.size(); ++index) {
    const Line row = lines.at(index);
    if (row.size() > 7) row.fail("has more than the 7 columns of a Solomon file; remove the rest");
    Json customer = site_json(row);
    customer["demand"] = row.json(3, "the demand");
    customer["windows"] = Json::array({ready_and_due(row)});
    customer["service"] = row.json(6, "the service time");
    add_item(document, "customers", std::move(customer), row);
  }
  return document;
}

}  // namespace rondo::io
