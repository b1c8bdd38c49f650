// Sheets of cells, whatever file they come from or go to.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "text/dates.hpp"

namespace rondo::table {

struct Cell {
  /// A CSV file has only text. `broken` is a formula's error, or one that was never calculated.
  enum class Kind : std::uint8_t { text, number, date, time, broken };

  Cell() = default;
  Cell(std::string words) : text(std::move(words)) {}
  Cell(const char* words) : text(words) {}
  static Cell number(double value);
  /// A number that is only meant to be read, without a tail of digits.
  static Cell rounded(double value, int decimals);
  static Cell date(Date date);
  static Cell time(double minutes);
  static Cell broken(std::string text);

  bool empty() const { return text.empty(); }

  /// For any kind: a number with a decimal point and the text that its format adds, an ISO date, or HH:MM.
  std::string text;
  /// A number, days since 1970, or minutes.
  double value = 0;
  Kind kind = Kind::text;
  /// Whether it is the stored result of a formula.
  bool is_formula = false;
};

struct Row {
  std::vector<Cell> cells;
  /// As a spreadsheet program shows it. Writing ignores it.
  int number = 0;
  /// Whether its owner or a filter has hidden it.
  bool hidden = false;

  /// An empty cell past the end.
  const Cell& operator[](std::size_t column) const;
  int filled() const;
  /// The column of the first cell that is not empty.
  std::size_t first_filled() const;
};

/// Reading leaves out empty rows. In writing, the first row is the header.
struct Sheet {
  std::string name;
  std::vector<Row> rows = {};
  /// For writing: a note that pops up on each header cell.
  std::vector<std::string> notes = {};
  /// Of a CSV file; 0 in a workbook.
  char separator = 0;
  /// A hidden sheet is read without its rows.
  bool hidden = false;
  /// What a message calls a row.
  std::string_view row_name = "row";

  void add(std::vector<Cell> cells) { rows.push_back({std::move(cells)}); }
};

using Workbook = std::vector<Sheet>;

/// "A" for 0, "AA" for 26.
std::string column_name(std::size_t column);

/// Without the blanks around it, no-break and zero-width spaces among them.
std::string_view strip(std::string_view text);
/// Puts text between apostrophes if `strip` would change it, so that it can be told from the stripped text later.
std::string guard_blanks(const std::string& text);

/// Throws InputError once `cells` passes the limit.
void limit_cells(std::size_t cells);

}  // namespace rondo::table
