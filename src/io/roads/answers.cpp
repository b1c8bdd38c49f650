#include "io/roads/answers.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// Between points on one stretch of road, rounding can give so many metres or seconds less than zero.
constexpr double rounding_error = 10;

void read_block(const Node& table, const Block& block, double scale, std::size_t side, std::vector<double>& cells) {
  const std::vector<Node> rows = table.items();
  if (rows.size() != block.rows) table.fail("has the wrong size");
  for (std::size_t row = 0; row < block.rows; ++row) {
    const Json& values = rows[row].json();
    if (!values.is_array() || values.size() != block.columns) table.fail("has the wrong size");
    for (std::size_t column = 0; column < block.columns; ++column) {
      const Json& value = values[column];
      if (!value.is_null() && (!value.is_number() || value > limits::number)) table.fail("has a wrong value");
      const double amount = value.is_null() ? infinity : value.get<double>();
      cells[(block.row + row) * side + block.column + column] =
          (amount < -rounding_error ? amount : std::max(0.0, amount)) / scale;
    }
  }
}

Node first_route(const Node& answer) {
  const std::vector<Node> found = answer.at("routes").items();
  if (found.empty()) answer.fail("has no route");
  return found.front();
}

}  // namespace

Answer interpret_answer(std::string_view body, const std::function<void(const Node&)>& read) {
  const Json json = parse_json(body);
  const Node root(json);
  const std::string code = root.at("code").text();
  if (code == "TooBig") return Answer::too_big;
  if (code == "NoRoute" || code == "NoTable") return Answer::no_route;
  if (code == "NoSegment") return Answer::no_segment;
  if (code != "Ok") {
    throw OutsideError(fmt::format("it says {} {}", in_quotes(code),
                                   root.find("message") ? in_quotes(root.at("message").text()) : ""));
  }
  read(root);
  return Answer::done;
}

void read_table(const Node& answer, const Block& block, TravelSettings& travel, std::span<double> snaps) {
  read_block(answer.at("distances"), block, 1000, snaps.size(), travel.distances);
  read_block(answer.at("durations"), block, 60, snaps.size(), travel.durations);
  const std::vector<Node> sources = answer.find("sources") ? answer.at("sources").items() : std::vector<Node>{};
  for (std::size_t index = 0; index < std::min(sources.size(), block.rows); ++index) {
    if (const std::optional<Node> metres = sources[index].find("distance"))
      snaps[block.row + index] = std::max(snaps[block.row + index], metres->number());
  }
}

std::optional<Leg> read_leg(const Node& answer) {
  const Node route = first_route(answer);
  double metres = -1;
  double seconds = -1;
  route.read("distance", metres, &Node::number);
  route.read("duration", seconds, &Node::number);
  if (std::min(metres, seconds) < 0 || std::max(metres, seconds) > limits::number) return std::nullopt;
  return Leg{Distance(metres / 1000), Minutes(seconds / 60)};
}

void append_shape(const Node& answer, std::vector<Point>& shape) {
  for (const Node& point : first_route(answer).at("geometry").at("coordinates").items()) {
    const auto [lon, lat] = point.pair("[lon, lat]");
    shape.push_back({lon.number(), lat.number()});
  }
}

}  // namespace rondo::io
