// Reads what an OSRM server says.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "io/json/node.hpp"
#include "model/problem.hpp"

namespace rondo::io {

enum class Answer : std::uint8_t { done, too_big, no_route, no_segment };

/// A part of the table between all addresses.
struct Block {
  std::size_t row;
  std::size_t rows;
  std::size_t column;
  std::size_t columns;
};

/// Hands a good answer to `read`. Throws InputError if it is not OSRM's, and OutsideError if it reports a failure.
Answer interpret_answer(std::string_view body, const std::function<void(const Node&)>& read);

/// A cell that the server has got wrong is left negative. `snaps` keeps each address's greatest distance from its road:
/// the server takes the roads of a small island only if all places of a request lie on it, and the mainland's
/// otherwise.
void read_table(const Node& answer, const Block& block, TravelSettings& travel, std::span<double> snaps);
/// Gives the kilometres and the minutes of a route, if the answer has both and neither is negative.
std::optional<Leg> read_leg(const Node& answer);
void append_shape(const Node& answer, std::vector<Point>& shape);

}  // namespace rondo::io
