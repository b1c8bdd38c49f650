#include "io/roads/osrm.hpp"

#include <fmt/core.h>

#include <functional>
#include <map>

#include "base/error.hpp"
#include "io/roads/answers.hpp"
#include "io/roads/cache.hpp"
#include "io/roads/http.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// What a server allows by default. Requests shrink if it allows less.
constexpr std::size_t first_block = 100;
/// In metres from the nearest road. A place that lies farther than the first is doubtful. One that lies farther than
/// the second is off the map, and the way to that road is no way to it.
constexpr double far_from_road = 500;
constexpr double off_the_map = 3000;
constexpr std::size_t most_far_places_named = 100;
/// Roads change.
constexpr std::chrono::days road_shelf_life{30};

std::string coordinates(std::span<const Point> points) {
  std::string text;
  for (const Point point : points) text += fmt::format("{}{:.6f},{:.6f}", text.empty() ? "" : ";", point.x, point.y);
  return text;
}

std::string indices(std::size_t first, std::size_t count) {
  std::string text;
  for (std::size_t index = first; index < first + count; ++index)
    text += fmt::format("{}{}", text.empty() ? "" : ";", index);
  return text;
}

class Osrm {
 public:
  explicit Osrm(const RoadServer& server) : server_(server), http_(server.timeout), cache_("osrm", road_shelf_life) {}

  /// `read` throws InputError for an answer that it cannot use, which is then not kept.
  Answer ask(std::string_view service, const std::string& query, const std::function<void(const Node&)>& read) {
    const std::string_view base = std::string_view(server_.url).substr(0, server_.url.find_last_not_of('/') + 1);
    const std::string path = fmt::format("/{}/v1/{}/{}", service, server_.profile, query);
    const std::string key = (server_.map ? server_.map->identity() : public_part(base)) + path;
    if (const std::optional<std::string> known = cache_.find(key)) {
      try {
        return interpret_answer(*known, read);
      } catch (const std::runtime_error&) {
        // A damaged entry is fetched anew.
      }
    }
    Response response;
    try {
      response = http_.get(std::string(base) + path);
      const Answer outcome = response.status == 414 ? Answer::too_big : interpret_answer(response.body, read);
      cache_.store(key, response.status == 414 ? R"({"code": "TooBig"})" : response.body);
      return outcome;
    } catch (const InputError& error) {
      fail(fmt::format("its answer (HTTP status {}) is not OSRM's: {}", response.status, in_quotes(error.what())));
    } catch (const OutsideError& error) {
      fail(error.what());
    }
  }

  [[noreturn]] void fail(std::string_view cause) const {
    if (server_.map) throw OutsideError(fmt::format("the road server for --map failed: {}", cause));
    const bool has_remedy = cause.find("; ") != std::string_view::npos;
    throw OutsideError(fmt::format("the road server {} failed: {}{}", public_part(server_.url), cause,
                                   has_remedy ? "" : "; check its address, and that it runs with a map of this area"));
  }

 private:
  const RoadServer& server_;
  HttpClient http_;
  Cache cache_;
};

/// Returns false if the server finds the blocks too big. `snaps` gets each address's distance from its road.
bool fetch_blocks(Osrm& osrm, std::size_t size, TravelSettings& travel, std::vector<double>& snaps) {
  const std::span points(travel.addresses);
  for (std::size_t row = 0; row < points.size(); row += size) {
    for (std::size_t column = 0; column < points.size(); column += size) {
      const Block block{row, std::min(size, points.size() - row), column, std::min(size, points.size() - column)};
      const std::string query =
          fmt::format("{};{}?sources={}&destinations={}&annotations=duration,distance&generate_hints=false",
                      coordinates(points.subspan(row, block.rows)), coordinates(points.subspan(column, block.columns)),
                      indices(0, block.rows), indices(block.rows, block.columns));
      const Answer outcome =
          osrm.ask("table", query, [&](const Node& answer) { read_table(answer, block, travel, snaps); });
      if (outcome == Answer::too_big) return false;
    }
  }
  return true;
}

/// A warning that names each of its places, with the distance to the nearest road.
class FarPlaces {
 public:
  void add(const Site& site, double metres) { places_.emplace_back(-metres, site.id); }

  void warn(std::string_view finding, std::vector<std::string>& warnings) {
    if (places_.empty()) return;
    std::ranges::sort(places_);
    std::string text = fmt::format("{} place(s) {}: ", places_.size(), finding);
    for (const auto& [metres, id] : std::span(places_).first(std::min(places_.size(), most_far_places_named)))
      text += fmt::format("{}{} by {:.1f} km", text.ends_with(' ') ? "" : ", ", in_quotes(id), -metres / 1000);
    warnings.push_back(text + (places_.size() > most_far_places_named ? ", and more" : ""));
  }

 private:
  std::vector<std::pair<double, std::string>> places_;
};

/// `numbers` gives each address's row in the table.
void review_snaps(const std::map<Point, std::size_t>& numbers, std::span<const double> snaps, ProblemData& problem,
                  std::vector<std::string>& warnings) {
  FarPlaces far;
  FarPlaces off;
  bool is_customer = false;
  problem.for_each_site([&](const Site& site) {
    is_customer = is_customer || &site == problem.customers.data();
    const double metres = site.point ? snaps[numbers.at(*site.point)] : 0;
    if (metres > off_the_map && !is_customer) {
      throw InputError("", fmt::format("{} lies off the road map, {:.1f} km from its nearest road; check its "
                                       "coordinates, or use a map that covers it",
                                       in_quotes(site.id), metres / 1000));
    }
    if (metres > far_from_road) (metres > off_the_map ? off : far).add(site, metres);
  });
  off.warn("lie off the road map, and are left out; check their coordinates, or use a map that covers them", warnings);
  far.warn("lie far from any road that the server knows; check their coordinates", warnings);
  for (std::size_t place = 0; place < snaps.size(); ++place) {
    for (std::size_t other = 0; snaps[place] > off_the_map && other < snaps.size(); ++other) {
      for (const std::size_t cell : {place * snaps.size() + other, other * snaps.size() + place})
        problem.travel.distances[cell] = problem.travel.durations[cell] = place == other ? 0 : infinity;
    }
  }
}

}  // namespace

void fetch_table(const RoadServer& server, ProblemData& problem, std::vector<std::string>& warnings) {
  TravelSettings& travel = problem.travel;
  // In the file's order, so that adding customers at its end keeps most blocks in the cache.
  std::map<Point, std::size_t> known;
  const auto add = [&](const Site& site) {
    if (site.point && known.emplace(*site.point, known.size()).second) travel.addresses.push_back(*site.point);
  };
  problem.for_each_site(add);
  const std::size_t side = known.size();
  if (side == 0) return;
  if (side > limits::road_places) {
    throw InputError("travel.metric",
                     fmt::format("{} addresses are more than the limit of {} for a road server; use haversine, or "
                                 "split the problem",
                                 side, limits::road_places));
  }
  travel.metric = Metric::matrix;
  travel.distances.assign(side * side, infinity);
  travel.durations.assign(side * side, infinity);
  std::vector<double> snaps(side);
  Osrm osrm(server);
  for (std::size_t size = first_block; !fetch_blocks(osrm, size, travel, snaps); size = std::min(size, side) / 2) {
    if (std::min(size, side) == 1) osrm.fail("it finds even the smallest table too big");
  }
  review_snaps(known, snaps, problem, warnings);
}

std::vector<std::vector<Point>> fetch_shapes(const RoadServer& server, std::span<const std::vector<Point>> routes) {
  Osrm osrm(server);
  std::vector<std::vector<Point>> shapes;
  std::size_t size = first_block;
  for (const std::span<const Point> stops : routes) {
    std::vector<Point>& shape = shapes.emplace_back();
    for (std::size_t first = 0; first + 1 < stops.size();) {
      const std::span part = stops.subspan(first, std::min(size, stops.size() - first));
      // The table lets a vehicle turn at a stop, so the shape must too.
      const std::string query =
          coordinates(part) + "?overview=full&geometries=geojson&continue_straight=false&generate_hints=false";
      const Answer outcome = osrm.ask("route", query, [&](const Node& answer) { append_shape(answer, shape); });
      if (outcome == Answer::too_big) {
        if (part.size() == 2) osrm.fail("it finds even the shortest route too big");
        size = std::max<std::size_t>(2, part.size() / 2);
        continue;
      }
      if (outcome == Answer::no_route) shape.insert(shape.end(), part.begin(), part.end());
      first += part.size() - 1;
    }
  }
  return shapes;
}

}  // namespace rondo::io
