// The plan for map programs, after RFC 7946.
#include <cmath>
#include <nlohmann/json.hpp>

#include "report/formats.hpp"
#include "report/labels.hpp"
#include "text/text.hpp"

namespace rondo::report {
namespace {

using Json = nlohmann::ordered_json;

Json position(Point point) { return Json::array({point.x, point.y}); }

/// A line that crosses the 180th meridian is cut there, or a map would draw it round the world.
Json line_geometry(std::span<const Point> line, bool geographic) {
  if (line.size() < 2) return {};
  Json parts = Json::array({Json::array({position(line.front())})});
  for (std::size_t index = 1; index < line.size(); ++index) {
    const Point from = line[index - 1];
    const Point to = line[index];
    if (geographic && std::abs(to.x - from.x) > 180) {
      const double edge = std::copysign(180, from.x);
      const double width = to.x + 2 * edge - from.x;
      const double latitude = from.y + (width == 0 ? 0 : (to.y - from.y) * (edge - from.x) / width);
      parts.back().push_back(position({edge, latitude}));
      parts.push_back(Json::array({position({-edge, latitude})}));
    }
    parts.back().push_back(position(to));
  }
  if (parts.size() == 1) return {{"type", "LineString"}, {"coordinates", std::move(parts[0])}};
  return {{"type", "MultiLineString"}, {"coordinates", std::move(parts)}};
}

Json when(const Problem& problem, const Round& round) {
  Json json = {{"day", round.day + 1}, {"weekday", weekday_label(problem.horizon(), round.day)}};
  if (const std::optional<Date> date = date_of(problem.horizon(), round.day)) json["date"] = format_date(*date);
  json["vehicle"] = problem.vehicles()[round.vehicle].name;
  return json;
}

class Features {
 public:
  void add(Json geometry, Json properties) {
    has_geometry_ = has_geometry_ || !geometry.is_null();
    const Json feature = {
        {"type", "Feature"}, {"geometry", std::move(geometry)}, {"properties", std::move(properties)}};
    text_.append(text_.empty() ? "\n" : ",\n").append(feature.dump());
  }

  void add(const Site& site, const char* kind, const Json& more) {
    Json properties = {{"kind", kind}, {"id", site.id}, {"name", label_of(site)}};
    properties.update(more);
    if (!site.meta.empty()) properties["meta"] = Json::parse(site.meta);
    add(site.point ? Json{{"type", "Point"}, {"coordinates", position(*site.point)}} : Json(), std::move(properties));
  }

  bool has_geometry() const { return has_geometry_; }

  std::string collection(const Json& figures) const {
    return R"({"type":"FeatureCollection","plan":)" + figures.dump() + R"(,"features":[)" + text_ + "\n]}\n";
  }

 private:
  std::string text_;
  bool has_geometry_ = false;
};

}  // namespace

std::string to_geojson(const Digest& digest) {
  const Problem& problem = digest.problem;
  Features features;
  std::vector<Json> facts(problem.customers().size(), Json{{"visits", Json::array()}});
  for (const Round& round : digest.rounds) {
    Json properties = {{"kind", "route"}};
    properties.update(when(problem, round));
    properties.update({{"departure", format_clock(round.departure.value())},
                       {"return", format_clock(round.back.value())},
                       {"distance", std::round(1000 * round.distance.value()) / 1000},
                       {"stops", round.visits}});
    if (digest.trips) properties["trips"] = round.trips;
    if (round.overnight) properties["overnight"] = true;
    features.add(line_geometry(round.line, problem.travel().settings().geographic), std::move(properties));
    if (round.overnight && round.end != nullptr) features.add(*round.end, "night", when(problem, round));
    int number = 0;
    for (const Call& call : round.calls) {
      if (!call.customer) continue;
      Json& visit = facts[*call.customer]["visits"].emplace_back(when(problem, round));
      visit.update({{"stop", ++number}, {"start", format_clock(call.start.value())}});
      if (!call.missed_wishes.empty()) visit["missed_wishes"] = call.missed_wishes;
    }
  }
  for (const Absence& absence : digest.absences)
    facts[absence.customer] = {{"reason", absence.why.reason}, {"detail", absence.why.detail}};
  for (const Site& depot : problem.depots()) features.add(depot, "depot", Json::object());
  for (const Site& site : problem.facilities()) features.add(site, "facility", Json::object());
  for (const Site& site : problem.supply_points()) features.add(site, "supply_point", Json::object());
  for (const Site& site : problem.waiting_stations()) features.add(site, "waiting_station", Json::object());
  for (std::size_t index = 0; index < facts.size(); ++index) {
    features.add(problem.customers()[index], facts[index].contains("visits") ? "customer" : "unserved", facts[index]);
  }
  Json figures = {{"cost", digest.cost.value()},
                  {"crossings", digest.consistency.crossings()},
                  {"customers_with_several_drivers", digest.consistency.customers_with_several_drivers()}};
  if (digest.plan.lower_bound) figures["lower_bound"] = digest.plan.lower_bound->value();
  if (const std::string saving = saving_label(digest); !saving.empty()) figures["saving"] = saving;
  for (const auto& [name, count] : trip_figures(digest)) figures[replace_all(lowercase(name), " ", "_")] = count;
  const TravelSettings& travel = problem.travel().settings();
  if (!travel.addresses.empty())
    figures["attribution"] = "© OpenStreetMap contributors, https://www.openstreetmap.org/copyright";
  // The format knows only degrees of WGS 84, and has no member that names another system.
  if (!travel.geographic && features.has_geometry())
    figures["warning"] = "The positions are x and y of a plane, and not the longitudes and latitudes of WGS 84.";
  return features.collection(figures);
}

}  // namespace rondo::report
