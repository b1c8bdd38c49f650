#include "io/lists/tracing.hpp"

#include <algorithm>

namespace rondo::io {

void trace_list(const table::Sheet& sheet, const Layout* layout, Trace& trace) {
  constexpr std::size_t rows_near_the_top = 10;
  trace.list = {.name = sheet.name, .row_name = sheet.row_name};
  trace.columns.clear();
  if (layout == nullptr) {
    const auto top = std::span(sheet.rows).first(std::min(sheet.rows.size(), rows_near_the_top));
    const auto header = std::ranges::max_element(top, {}, &table::Row::filled);
    if (header == top.end()) return;
    for (const table::Cell& cell : header->cells) trace.columns.push_back({cell.text});
    trace.list.rows.assign(sheet.rows.begin() + (header - top.begin()) + 1, sheet.rows.end());
    return;
  }
  for (const Heading& heading : layout->header.headings) trace.columns.push_back({heading.shown});
  for (const Column& column : layout->columns) {
    TracedColumn& traced = trace.columns[column.source];
    if (traced.field.empty()) traced = {traced.header, column.meaning.dotted(), column.meaning.unit};
  }
  for (const std::size_t row : layout->body) trace.list.rows.push_back(sheet.rows[row]);
  trace.warnings = layout->warnings;
}

}  // namespace rondo::io
