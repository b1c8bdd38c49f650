#include "io/sheets/fleet.hpp"

#include <fmt/core.h>

#include <set>

#include "text/text.hpp"

namespace rondo::io {

FleetNames names_of_fleet(const Json& vehicles) {
  FleetNames names;
  FleetNames others;
  for (const Json& vehicle : vehicles) {
    const auto& id = vehicle["id"].get_ref<const std::string&>();
    names[simplify(id)].push_back(id);
    const Json count = vehicle.value("count", Json(0));
    for (int number = 1; count.is_number() && count >= number && number <= 1000; ++number) {
      const std::string name = fmt::format("{}-{}", id, number);
      names[simplify(name)].push_back(name);
    }
    std::set<std::string> own;
    for (const Json& text : {vehicle.value("start", Json()), vehicle.value("meta", Json())}) {
      for (const Json& one : text) {
        if (one.is_string()) own.insert(simplify(one.get<std::string>()));
      }
    }
    for (const std::string& name : own) others[name].push_back(id);
  }
  names.merge(others);
  return names;
}

void assign_vehicles(const FleetNames& names, Document& document) {
  Json& fleet = document.json["vehicles"];
  // Where only some customers name a vehicle, the names are not the whole fleet.
  const auto names_one = [](const Json& customer) {
    return customer.contains("vehicles") || (customer.contains("prefers") && customer["prefers"].contains("vehicles"));
  };
  const bool has_fleet = !fleet.empty() || !std::ranges::all_of(document.json["customers"], names_one);
  std::set<std::string> made;
  const auto resolve = [&](Json& owner) {
    if (!owner.contains("vehicles") || !owner["vehicles"].is_array()) return;
    Json ids = Json::array();
    for (const Json& item : owner["vehicles"]) {
      const std::string name = item.is_string() ? item.get<std::string>() : item.dump();
      const auto known = names.find(simplify(name));
      const bool is_id = known == names.end() || std::ranges::find(known->second, name) != known->second.end();
      for (const std::string& id : is_id ? std::vector{name} : known->second) ids.push_back(id);
      // With --vehicles, the fleet is vehicle-1, vehicle-2 and so on.
      if (!has_fleet && name != "vehicle" && !name.starts_with("vehicle-") && made.insert(name).second)
        fleet.push_back({{"id", name}});
    }
    owner["vehicles"] = std::move(ids);
  };
  for (Json& customer : document.json["customers"]) {
    if (document.is_exact) break;
    resolve(customer);
    if (customer.contains("prefers")) resolve(customer["prefers"]);
  }
  if (!made.empty())
    document.notes.push_back(fmt::format("  the fleet is the {} vehicle(s) that the list names", made.size()));
  if (fleet.empty()) fleet.push_back({{"id", "vehicle"}});
}

void settle_homes(Document& document) {
  Json& depots = document.json["depots"];
  const bool has_depot = !depots.empty();
  std::vector<std::string> homeless;
  Json& fleet = document.json["vehicles"];
  for (std::size_t index = 0; index < fleet.size(); ++index) {
    Json& vehicle = fleet[index];
    const std::string id = vehicle["id"];
    Json home = {{"id", id + " home"}};
    for (const char* key : {"lat", "lon", "x", "y"}) {
      if (vehicle.contains(key)) home[key] = vehicle[key];
      vehicle.erase(key);
    }
    const Json start = vehicle.value("start", Json(false));
    if (home.size() == 1 && start == false) homeless.push_back(id);
    const auto is_start = [&](const Json& depot) { return depot["id"] == start; };
    if (home.size() == 1 || start.is_null() || std::ranges::any_of(depots, is_start)) continue;
    // Beside coordinates, a start that is no depot is the address of the home.
    if (start.is_string()) home["name"] = start;
    if (vehicle.value("end", Json(true)) == start) vehicle.erase("end");
    vehicle["start"] = home["id"];
    document.origins[fmt::format("depots[{}]", depots.size())] = document.origins[fmt::format("vehicles[{}]", index)];
    depots.push_back(std::move(home));
  }
  if (has_depot || depots.empty() || homeless.empty()) return;
  document.warnings.push_back(
      fmt::format("{} vehicle(s), {} among them, have no home and start at {}; fill in their coordinates",
                  homeless.size(), in_quotes(homeless.front()), depots.front()["id"].dump()));
}

}  // namespace rondo::io
