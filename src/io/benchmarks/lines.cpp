#include "io/benchmarks/lines.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "base/error.hpp"
#include "text/text.hpp"

namespace rondo::io {

Line::Line(std::string_view text, std::size_t number) : text_(text), number_(number) {
  for (std::string_view rest = trim(text); !rest.empty(); rest = trim(rest.substr(words_.back().size()))) {
    words_.push_back(rest.substr(0, rest.find_first_of(" \t")));
  }
}

std::string Line::place() const { return fmt::format("line {}", number_); }

bool Line::starts_with_number() const { return !words_.empty() && parse_number(words_.front()); }

Line Line::after(char mark) const {
  const std::size_t index = text_.find(mark);
  return {index == std::string_view::npos ? "" : trim(text_.substr(index + 1)), number_};
}

void Line::fail(std::string complaint) const { throw InputError(place(), std::move(complaint)); }

double Line::number(int column, std::string_view what) const {
  if (column >= size()) fail(fmt::format("{} is missing; the line may be cut off", what));
  const std::optional<double> value = parse_number(words_[column]);
  if (!value) fail(fmt::format("{} is {}; write a finite number", what, in_quotes(words_[column])));
  return *value;
}

int Line::whole(int column, std::string_view what, int least, int most) const {
  const double value = number(column, what);
  if (value != std::floor(value) || value < least || value > most) {
    fail(fmt::format("{} is {}; write a whole number from {} to {}", what, words_[column], least, most));
  }
  return static_cast<int>(value);
}

std::string Line::id(int column) const {
  return std::to_string(whole(column, "the node's number", 0, std::numeric_limits<int>::max()));
}

Lines::Lines(std::string_view text) {
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    if (!trim(line).empty()) lines_.emplace_back(trim(line), number);
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
}

Line Lines::at(int index, std::string_view what) const {
  if (index < size()) return {lines_[index].first, lines_[index].second};
  throw InputError(fmt::format("line {}", lines_.empty() ? 1 : lines_.back().second),
                   fmt::format("the file ends where {} should follow; it may be cut off", what));
}

}  // namespace rondo::io
