// Puts the cells that a workbook's reader finds into a sheet.
#pragma once

#include <vector>

#include "table/table.hpp"

namespace rondo::table {

/// Cells that are shown as one. Rows count from 1 and columns from 0, and both ends belong to it.
struct MergedRange {
  int first_row = 0;
  int last_row = 0;
  std::size_t first_column = 0;
  std::size_t last_column = 0;
};

/// Throws InputError once the workbook has more cells than the limit. One filler serves all sheets in turn.
class SheetFiller {
 public:
  void put(std::size_t column, Cell cell);
  /// Ends a row that stands `copies` times, from this number on.
  void end_row(int number, bool hidden, int copies = 1);
  void merge(const MergedRange& range);
  /// Each cell of a merged range has the range's value, unless that is a title with a row of its own.
  std::vector<Row> end_sheet();

 private:
  void put(std::vector<Cell>& cells, std::size_t column, Cell cell);

  std::vector<Cell> cells_;
  std::vector<Row> rows_;
  std::vector<MergedRange> ranges_;
  std::size_t count_ = 0;
};

}  // namespace rondo::table
