#include "io/completion/coordinates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/lists/judge.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::size_t most_named = 10;
/// In degrees: about a day's drive.
constexpr double far_away = 5;
constexpr double kilometres_per_degree = 111;

std::optional<Point> point_of(const Json& site) {
  const Json& lat = member(site, "lat");
  const Json& lon = member(site, "lon");
  return lat.is_number() && lon.is_number() ? std::optional(Point{lon.get<double>(), lat.get<double>()}) : std::nullopt;
}

double apart(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

std::optional<Point> median_of(const Json& sites) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Json& site : sites) {
    const std::optional<Point> point = point_of(site);
    if (!point || point == Point{}) continue;
    xs.push_back(point->x);
    ys.push_back(point->y);
  }
  if (xs.empty()) return std::nullopt;
  for (std::vector<double>* values : {&xs, &ys})
    std::ranges::nth_element(*values, values->begin() + std::ssize(xs) / 2);
  return Point{xs[xs.size() / 2], ys[ys.size() / 2]};
}

bool looks_swapped(Point point, Point middle) {
  return apart(point, middle) > 1 && apart({point.y, point.x}, middle) < apart(point, middle) / 5;
}

/// On a plane a unit takes a minute, which is far from true of degrees and of metres.
void review_plane(Document& document) {
  Point low{infinity, infinity};
  Point high{-infinity, -infinity};
  int fine = 0;
  int all = 0;
  for (const Json& site : document.json["customers"]) {
    if (!site.contains("x") || !site.contains("y") || !site["x"].is_number() || !site["y"].is_number()) continue;
    const Point point{site["x"].get<double>(), site["y"].get<double>()};
    if (point == Point{}) continue;
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    fine += point.x != std::floor(point.x) && point.y != std::floor(point.y) ? 1 : 0;
    ++all;
  }
  const double reach = std::max({-low.x, -low.y, high.x, high.y});
  const auto named = [&](const char* path) {
    const std::vector<SourceColumn>& columns = document.columns["customers"];
    const auto column = std::ranges::find(columns, path, &SourceColumn::path);
    return column == columns.end() ? SourceColumn{path, 0, path, ""} : *column;
  };
  const SourceColumn x = named("x");
  const SourceColumn y = named("y");
  // Places on the globe lie close together for their distance from 0,0, and have decimals.
  if (all > 0 && reach <= 180 && 2 * fine > all && apart(low, high) < reach / 2 && x.unit.empty()) {
    const bool x_is_north = std::max(-low.y, high.y) > 90;
    document.warnings.push_back(fmt::format(
        "{} and {} are read as a plane in kilometres, but look like degrees; if {} is the longitude, add {} {}",
        in_quotes(x.header), in_quotes(y.header), in_quotes((x_is_north ? y : x).header),
        column_flag("lon", (x_is_north ? y : x).header), column_flag("lat", (x_is_north ? x : y).header)));
  } else if (all > 0 && reach > 20'000 && x.unit.empty()) {
    document.warnings.push_back(
        fmt::format("{} and {} are read as a plane in kilometres, but look like metres; add {} {}", in_quotes(x.header),
                    in_quotes(y.header), column_flag("x (m)", x.header), column_flag("y (m)", y.header)));
  }
  for (const Json& depot : x.unit.empty() ? Json() : document.json["depots"]) {
    if (depot.contains("x") && depot["x"].is_number() && std::abs(depot["x"].get<double>()) > 100 * reach && all > 0)
      document.warnings.emplace_back("the depot lies far from the customers; give its x and y in kilometres");
  }
}

/// The customers that one warning is about.
class Suspects {
 public:
  void add(const Document& document, std::size_t index) {
    if (++count_ > most_named) return;
    const auto origin = document.origins.find(fmt::format("customers[{}]", index));
    names_ +=
        fmt::format("{}{}{}", count_ > 1 ? "; " : "", document.json["customers"][index].value("id", Json()).dump(),
                    origin == document.origins.end() ? "" : " in " + origin->second);
  }

  void warn(Document& document, std::string_view finding) const {
    if (count_ == 0) return;
    document.warnings.push_back(
        fmt::format("{} customer(s) {}: {}{}", count_, finding, names_, count_ > most_named ? "; and more" : ""));
  }

 private:
  std::size_t count_ = 0;
  std::string names_;
};

}  // namespace

void review_coordinates(Document& document) {
  Json& customers = document.json["customers"];
  const bool has_matrix = document.json["travel"].contains("ids");
  const bool has_x = std::ranges::count(document.columns["customers"], "x", &SourceColumn::path) > 0;
  if (has_x && !has_matrix && !document.is_exact) review_plane(document);
  const std::optional<Point> middle = median_of(document.json["customers"]);
  Suspects missing;
  Suspects zero;
  Suspects swapped;
  Suspects remote;
  for (std::size_t index = 0; customers.is_array() && index < customers.size(); ++index) {
    Json& customer = customers[index];
    const std::optional<Point> point = point_of(customer);
    const bool is_zero = point == Point{} && (!middle || apart(*middle, {}) > far_away);
    if (!customer.is_object() || (customer.contains("x") && customer.contains("y"))) continue;
    if (point && !is_zero) {
      if (middle && looks_swapped(*point, *middle)) {
        swapped.add(document, index);
      } else if (middle && apart(*point, *middle) > 4 * far_away) {
        remote.add(document, index);
      }
      continue;
    }
    for (const char* key : {"lat", "lon", "x", "y"}) customer.erase(key);
    if (has_matrix) continue;
    (is_zero ? zero : missing).add(document, index);
    customer["unlocated"] = true;
  }
  missing.warn(document, "have missing coordinates, and cannot be served until you fill them in");
  zero.warn(document, "are at 0,0, which is taken to mean that the coordinates are missing");
  swapped.warn(document, "seem to have latitude and longitude swapped");
  remote.warn(document, "lie very far from the others; check the signs of their coordinates");
  for (const Json& depot : document.json["depots"]) {
    const std::optional<Point> point = point_of(depot);
    if (!point || !middle || (apart(*point, *middle) <= 4 * far_away && !looks_swapped(*point, *middle))) continue;
    document.warnings.push_back(
        fmt::format("the depot {} lies far from the customers; {}", depot.value("id", Json()).dump(),
                    looks_swapped(*point, *middle) ? "its latitude and longitude, or theirs, seem to be swapped"
                                                   : "check its coordinates"));
  }
}

void review_matrix_units(const Problem& problem, std::vector<std::string>& warnings) {
  const Travel& travel = problem.travel();
  if (travel.settings().metric != Metric::matrix || !travel.settings().geographic) return;
  double crow = 0;
  Leg road;
  for (Place place = 1; place < travel.places(); ++place) {
    const Leg leg = travel.leg(place - 1, place);
    if (!travel.point(place - 1) || !travel.point(place) || !leg.exists()) continue;
    crow += kilometres_per_degree * apart(*travel.point(place - 1), *travel.point(place));
    road = {road.distance + leg.distance, road.time + leg.time};
  }
  // No road is a hundred times the straight line, and nobody drives under 3 km/h.
  if (crow > 0 && road.distance.value() > 100 * crow) {
    warnings.emplace_back(
        "the distances are read as kilometres, but look like metres; add --set travel.distance_unit=m");
  }
  if (crow > 0 && road.time.value() > 20 * crow && !travel.settings().durations.empty()) {
    warnings.emplace_back("the durations are read as minutes, but look like seconds; add --set travel.duration_unit=s");
  }
}

}  // namespace rondo::io
