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
/// In metres. Farther from any road, a place is probably off the server's map.
constexpr double far_from_road = 500;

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
  explicit Osrm(const RoadServer& server) : server_(server), http_(server.timeout) {}

  /// `read` throws InputError for an answer that it cannot use, which is then not kept.
  Answer ask(std::string_view service, const std::string& query, const std::function<void(const Node&)>& read) {
    const std::string_view base = std::string_view(server_.url).substr(0, server_.url.find_last_not_of('/') + 1);
    const std::string url = fmt::format("{}/{}/v1/{}/{}", base, service, server_.profile, query);
    if (const std::optional<std::string> known = cache_.find(url)) {
      try {
        return interpret_answer(*known, read);
      } catch (const std::runtime_error&) {
        // A damaged entry is fetched anew.
      }
    }
    Response response;
    try {
      response = http_.get(url);
      const Answer outcome = response.status == 414 ? Answer::too_big : interpret_answer(response.body, read);
      cache_.store(url, response.status == 414 ? R"({"code": "TooBig"})" : response.body);
      return outcome;
    } catch (const InputError& error) {
      fail(fmt::format("its answer (HTTP status {}) is not OSRM's: {}", response.status, in_quotes(error.what())));
    } catch (const OutsideError& error) {
      fail(error.what());
    }
  }

  [[noreturn]] void fail(std::string_view cause) const {
    const std::size_t password = server_.url.find('@');
    throw OutsideError(
        fmt::format("the road server {} failed: {}; check travel.url, and that the server runs with a map of this area",
                    server_.url.substr(password == std::string::npos ? 0 : password + 1), cause));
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

}  // namespace

void fetch_table(const RoadServer& server, ProblemData& problem, std::vector<std::string>& warnings) {
  TravelSettings& travel = problem.travel;
  // In the file's order, so that adding customers at its end keeps most blocks in the cache.
  std::map<Point, const Site*> known;
  const auto add = [&](const Site& site) {
    if (site.point && known.emplace(*site.point, &site).second) travel.addresses.push_back(*site.point);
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
  const auto worst = std::ranges::max_element(snaps);
  if (*worst <= far_from_road) return;
  warnings.push_back(fmt::format(
      "{} address(es) lie far from any road that the server knows, {} by {:.1f} km; check their coordinates",
      std::ranges::count_if(snaps, [](double metres) { return metres > far_from_road; }),
      in_quotes(known.at(travel.addresses[worst - snaps.begin()])->id), *worst / 1000));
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
