#include "io/roads/osrm.hpp"

#include <fmt/core.h>

#include <array>
#include <functional>
#include <map>

#include "base/error.hpp"
#include "io/roads/answers.hpp"
#include "io/roads/beeline.hpp"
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
/// Each negative cell takes a request of its own, so a server that is wrong throughout is not asked for them all.
constexpr std::size_t most_cells_asked_again = 1000;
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
      // A place that has no road today may have one when the server's map or settings are mended.
      if (outcome != Answer::no_segment)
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

/// Fills the table between all addresses, block by block.
class Blocks {
 public:
  Blocks(Osrm& osrm, TravelSettings& travel)
      : osrm_(osrm), travel_(travel), asked_(travel.addresses), snaps_(asked_.size()) {}

  /// Returns false if the server finds blocks of this size too big.
  bool fetch(std::size_t size) {
    for (std::size_t row = 0; row < asked_.size(); row += size) {
      for (std::size_t column = 0; column < asked_.size(); column += size) {
        const Block block{row, std::min(size, asked_.size() - row), column, std::min(size, asked_.size() - column)};
        const auto read = [&](const Node& answer) { read_table(answer, block, travel_, snaps_); };
        Answer outcome = ask(block, read);
        if (outcome == Answer::no_segment) {
          replace_roadless(block.row, block.rows);
          replace_roadless(block.column, block.columns);
          outcome = ask(block, read);
        }
        if (outcome == Answer::no_segment) osrm_.fail(R"(it says "NoSegment", but of no place that is asked alone)");
        if (outcome == Answer::too_big) return false;
      }
    }
    return true;
  }

  /// Gives each address's distance from its road in metres, or infinity if the server finds none.
  std::span<const double> snaps() const { return snaps_; }

 private:
  Answer ask(const Block& block, const std::function<void(const Node&)>& read) {
    const std::span points(asked_);
    const std::string query = fmt::format(
        "{};{}?sources={}&destinations={}&annotations=duration,distance&generate_hints=false",
        coordinates(points.subspan(block.row, block.rows)), coordinates(points.subspan(block.column, block.columns)),
        indices(0, block.rows), indices(block.rows, block.columns));
    return osrm_.ask("table", query, read);
  }

  bool has_roadless(std::size_t first, std::size_t count) {
    return ask({first, count, first, count}, [](const Node&) {}) == Answer::no_segment;
  }

  /// One place without a road fails a whole request, and some versions of OSRM name the wrong one. So halving finds
  /// such places, and a place that has a road stands in for them in the requests.
  void replace_roadless(std::size_t first, std::size_t count) {
    if (!has_roadless(first, count)) return;
    if (count > 1) {
      replace_roadless(first, count / 2);
      replace_roadless(first + count / 2, count - count / 2);
      return;
    }
    for (std::size_t place = 0; !stand_in_; ++place) {
      if (place == asked_.size()) osrm_.fail(R"(it finds no road near any of the places ("NoSegment"))");
      if (!has_roadless(place, 1)) stand_in_ = asked_[place];
    }
    asked_[first] = *stand_in_;
    snaps_[first] = infinity;
  }

  Osrm& osrm_;
  TravelSettings& travel_;
  std::vector<Point> asked_;
  std::vector<double> snaps_;
  std::optional<Point> stand_in_;
};

/// OSRM's tables have a negative cell now and then, where its route between the same two places is right. `ids` names a
/// site at each address.
void mend_negative_cells(Osrm& osrm, std::span<const std::string_view> ids, TravelSettings& travel,
                         std::vector<std::string>& warnings) {
  const TravelSettings usual;
  std::size_t asked = 0;
  std::size_t estimated = 0;
  std::string first;
  for (std::size_t cell = 0; cell < travel.distances.size(); ++cell) {
    double& km = travel.distances[cell];
    double& minutes = travel.durations[cell];
    const std::size_t from = cell / ids.size();
    const std::size_t to = cell % ids.size();
    if (from == to) km = minutes = 0;
    if (km >= 0 && minutes >= 0) continue;
    const std::array ends{travel.addresses[from], travel.addresses[to]};
    std::optional<Leg> leg;
    if (++asked <= most_cells_asked_again) {
      osrm.ask("route", coordinates(ends) + "?overview=false&generate_hints=false",
               [&](const Node& answer) { leg = read_leg(answer); });
    }
    if (leg) {
      km = leg->distance.value();
      minutes = leg->time.value();
      continue;
    }
    if (km < 0) km = usual.detour * kilometres_between(ends[0], ends[1]);
    if (minutes < 0) minutes = 60 * km / usual.speed;
    if (estimated++ == 0) first = fmt::format("from {} to {}", in_quotes(ids[from]), in_quotes(ids[to]));
  }
  if (estimated == 0) return;
  warnings.push_back(
      fmt::format("the road server gives a negative distance or time for {} leg(s), such as {}, so those are estimated "
                  "from the straight line; move one of the two places a few metres to get the road's",
                  estimated, first));
}

/// A warning that names each of its places, with the distance to the nearest road.
class FarPlaces {
 public:
  void add(const Site& site, double metres) { places_.emplace_back(-metres, site.id); }

  void warn(std::string_view finding, std::vector<std::string>& warnings) {
    if (places_.empty()) return;
    std::ranges::sort(places_);
    std::string text = fmt::format("{} place(s) {}: ", places_.size(), finding);
    for (const auto& [metres, id] : std::span(places_).first(std::min(places_.size(), most_far_places_named))) {
      text.append(text.ends_with(' ') ? "" : ", ").append(in_quotes(id));
      if (-metres < infinity) text += fmt::format(" by {:.1f} km", -metres / 1000);
    }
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
      const std::string where = metres < infinity
                                    ? fmt::format("{:.1f} km from the roads that join the other places", metres / 1000)
                                    : "where the server finds no road";
      throw InputError("",
                       fmt::format("{} lies off the road map, {}; check its coordinates, or use a map that covers it",
                                   in_quotes(site.id), where));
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
  std::vector<std::string_view> ids;
  const auto add = [&](const Site& site) {
    if (!site.point || !known.emplace(*site.point, known.size()).second) return;
    travel.addresses.push_back(*site.point);
    ids.emplace_back(site.id);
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
  Osrm osrm(server);
  Blocks blocks(osrm, travel);
  for (std::size_t size = first_block; !blocks.fetch(size); size = std::min(size, side) / 2) {
    if (std::min(size, side) == 1) osrm.fail("it finds even the smallest table too big");
  }
  review_snaps(known, blocks.snaps(), problem, warnings);
  mend_negative_cells(osrm, ids, travel, warnings);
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
      if (outcome != Answer::done) shape.insert(shape.end(), part.begin(), part.end());
      first += part.size() - 1;
    }
  }
  return shapes;
}

}  // namespace rondo::io
