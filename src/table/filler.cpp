#include "table/filler.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace rondo::table {

void SheetFiller::put(std::vector<Cell>& cells, std::size_t column, Cell cell) {
  // Long text counts as several cells, since a shared string can stand in millions.
  count_ += std::max<std::size_t>(1, column + 1 - std::min(column + 1, cells.size())) + cell.text.size() / 64;
  limit_cells(count_);
  cells.resize(std::max(cells.size(), column + 1));
  cells[column] = std::move(cell);
}

void SheetFiller::put(std::size_t column, Cell cell) {
  if (!cell.empty()) put(cells_, column, std::move(cell));
}

void SheetFiller::end_row(int number, bool hidden, int copies) {
  if (cells_.empty()) return;
  rows_.push_back({{std::make_move_iterator(cells_.begin()), std::make_move_iterator(cells_.end())}, number, hidden});
  cells_.clear();
  for (int copy = 1; copy < copies; ++copy) {
    for (const Cell& cell : rows_.back().cells) put(cells_, cells_.size(), cell);
    rows_.push_back({std::exchange(cells_, {}), number + copy, hidden});
  }
}

void SheetFiller::merge(const MergedRange& range) {
  limit_cells(++count_);
  ranges_.push_back(range);
}

std::vector<Row> SheetFiller::end_sheet() {
  if (!std::ranges::is_sorted(rows_, {}, &Row::number)) std::ranges::stable_sort(rows_, {}, &Row::number);
  std::ranges::stable_sort(ranges_, {}, &MergedRange::first_row);
  for (const MergedRange& range : std::exchange(ranges_, {})) {
    auto row = std::ranges::lower_bound(rows_, range.first_row, {}, &Row::number);
    if (row == rows_.end() || row->number != range.first_row || range.last_column < range.first_column) continue;
    const Cell cell = (*row)[range.first_column];
    if (cell.empty() || (row->cells.size() == range.first_column + 1 && row->filled() == 1)) continue;
    for (; row != rows_.end() && row->number <= range.last_row; ++row) {
      for (std::size_t column = range.first_column; column <= range.last_column; ++column)
        put(row->cells, column, cell);
    }
  }
  return std::exchange(rows_, {});
}

}  // namespace rondo::table
