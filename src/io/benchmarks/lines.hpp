// A text file as numbered lines of words, which is what all benchmark formats are.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/json/json_text.hpp"

namespace rondo::io {

/// Each accessor throws an InputError that names the line.
class Line {
 public:
  Line(std::string_view text, std::size_t number);

  std::string_view text() const { return text_; }
  std::string place() const;
  int size() const { return static_cast<int>(words_.size()); }
  bool starts_with_number() const;
  bool is_comment() const { return text_.starts_with('#'); }
  /// What follows the first `mark`; nothing if there is none.
  Line after(char mark) const;
  [[noreturn]] void fail(std::string complaint) const;

  /// `what` names the column in a complaint.
  double number(int column, std::string_view what) const;
  Json json(int column, std::string_view what) const { return json_number(number(column, what)); }
  int whole(int column, std::string_view what, int least, int most) const;
  /// A whole number, as the text of an id.
  std::string id(int column) const;

 private:
  std::string_view text_;
  std::size_t number_;
  std::vector<std::string_view> words_;
};

/// The lines that are not blank. They point into the text.
class Lines {
 public:
  explicit Lines(std::string_view text);

  int size() const { return static_cast<int>(lines_.size()); }
  /// Past the end, throws an InputError that says that `what` is missing.
  Line at(int index, std::string_view what = "a line") const;

 private:
  std::vector<std::pair<std::string_view, std::size_t>> lines_;
};

}  // namespace rondo::io
