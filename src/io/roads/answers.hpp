// Reads what an OSRM server says.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "io/json/node.hpp"
#include "model/problem.hpp"

namespace rondo::io {

enum class Answer : std::uint8_t { done, too_big, no_route };

/// A part of the table between all addresses.
struct Block {
  std::size_t row;
  std::size_t rows;
  std::size_t column;
  std::size_t columns;
};

/// Hands a good answer to `read`. Throws InputError if it is not OSRM's, and OutsideError if it reports a failure.
Answer interpret_answer(std::string_view body, const std::function<void(const Node&)>& read);

/// `snaps` gets each address's distance from its road.
void read_table(const Node& answer, const Block& block, TravelSettings& travel, std::span<double> snaps);
void append_shape(const Node& answer, std::vector<Point>& shape);

}  // namespace rondo::io
