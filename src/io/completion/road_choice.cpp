#include "io/completion/road_choice.hpp"

#include "base/error.hpp"
#include "io/json/node.hpp"
#include "io/roads/http.hpp"

namespace rondo::io {

void review_road_server(const Services& services, Json& problem) {
  if (!services.roads.empty() && !services.map.empty())
    throw InputError("--map", "and --roads both give the roads; keep one");
  if (!services.roads.empty()) check_url(services.roads, "--roads");
  if (!problem.contains("travel") || !problem["travel"].is_object()) return;
  Json& travel = problem["travel"];
  const bool has_url = Node(travel).find("url").has_value();
  if (has_url && !services.is_trusted)
    throw InputError(
        "travel.url",
        "a problem that is sent here may not name a server; remove it, and start rondo serve with --roads URL");
  if (!has_url && travel.value("metric", Json()) == "osrm" && !(services.roads + services.map).empty())
    travel.erase("metric");
}

std::optional<RoadServer> choose_roads(const Services& services, std::optional<RoadServer> own,
                                       const ProblemData& problem, Document& document) {
  if (services.roads.empty() && services.map.empty()) return own;
  if (problem.travel.metric != Metric::haversine) {
    document.warnings.emplace_back(
        "the road map is not used, since the problem has a matrix, or no latitudes and longitudes");
    return std::nullopt;
  }
  if (const Json travel = document.json.value("travel", Json()); travel.contains("speed") || travel.contains("detour"))
    document.warnings.emplace_back("the speed and the detour are not used, since the road map has its own");
  RoadServer server = std::move(own).value_or(RoadServer{});
  if (!services.map.empty()) server.map = RoadMap::open(services);
  server.url = server.map ? server.map->url() : services.roads;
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
