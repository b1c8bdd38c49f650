#include "io/completion/road_choice.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "io/json/node.hpp"
#include "io/roads/http.hpp"
#include "io/schema/problem_json.hpp"
#include "io/schema/travel_json.hpp"
#include "text/text.hpp"

namespace rondo::io {

Json review_road_server(const Services& services, Json& problem) {
  if (!services.roads.empty() && !services.map.empty())
    throw InputError("--map", "and --roads both give the roads; keep one");
  if (!services.roads.empty()) check_url(services.roads, "--roads");
  Json keys = Json::object();
  if (!problem.contains("travel") || !problem["travel"].is_object()) return keys;
  Json& travel = problem["travel"];
  const bool has_url = Node(travel).find("url").has_value();
  if (has_url && !services.is_trusted)
    throw InputError(
        "travel.url",
        "a problem that is sent here may not name a server; remove it, and start rondo serve with --roads URL");
  if (has_url) return keys;
  const bool has_roads = !(services.roads + services.map).empty();
  if (has_roads && travel.value("metric", Json()) == "osrm") travel.erase("metric");
  for (const std::string key : {"profile", "timeout"}) {
    if (!Node(travel).find(key)) continue;
    if (!has_roads)
      throw InputError("travel." + key, "applies only to real roads; add --map FILE or --roads URL, or remove it");
    keys[key] = travel[key];
    travel.erase(key);
  }
  return keys;
}

std::optional<RoadServer> own_road_server(const Json& keys, Json& problem) {
  if (keys.empty()) return read_road_server(problem);
  problem["travel"].update(keys);
  // The reader looks at these keys only beside an address.
  Json complete = {{"travel", keys}};
  complete["travel"]["url"] = "http://";
  RoadServer server = read_road_server(complete).value_or(RoadServer{});
  server.url.clear();
  return server;
}

std::optional<RoadServer> choose_roads(const Services& services, std::optional<RoadServer> own,
                                       const ProblemData& problem, Document& document) {
  const bool has_flag = !(services.roads + services.map).empty();
  if (!has_flag && !own) return std::nullopt;
  if (has_flag && problem.travel.metric != Metric::haversine) {
    document.warnings.emplace_back(
        "the road map is not used, since the problem has a matrix, or no latitudes and longitudes");
    return std::nullopt;
  }
  if (const Json travel = document.json.value("travel", Json());
      has_flag && (travel.contains("speed") || travel.contains("detour")))
    document.warnings.emplace_back("the speed and the detour are not used, since the road map has its own");
  RoadServer server = std::move(own).value_or(RoadServer{});
  if (!services.map.empty()) server.map = RoadMap::open(services, server.profile);
  if (has_flag) server.url = server.map ? server.map->url() : services.roads;
  if (!server.map && rules_of(server.profile) != "car") {
    document.warnings.push_back(
        fmt::format("travel.profile: an OSRM server gives the times of the profile that its map was prepared for, "
                    "whatever it is asked; check that this one's is {}, or use --map FILE",
                    in_quotes(server.profile)));
  }
  return server;
}

void drop_login(Document& document) {
  Json& url = document.json["travel"]["url"];
  const std::string bare = public_part(url.get<std::string>());
  if (url == bare) return;
  url = bare;
  document.warnings.emplace_back(
      "the road server's user and password are not written; give them with --roads URL when you plan");
}

}  // namespace rondo::io
