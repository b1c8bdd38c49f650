#include "table/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>

#include "base/error.hpp"
#include "text/text.hpp"

namespace rondo::table {
namespace {

constexpr std::size_t sampled_rows = 60;

class Splitter {
 public:
  Splitter(std::string_view text, char separator) : text_(text), stops_{separator, '\n'} {}

  std::vector<Row> rows(std::size_t most) {
    std::vector<Row> rows;
    for (std::size_t cells = 0; !text_.empty() && rows.size() < most;) {
      Row row{.cells = {}, .number = ++row_number_};
      row.cells.reserve(rows.empty() ? 0 : rows.back().cells.size());
      for (bool more = true; more;) {
        row.cells.emplace_back(field());
        limit_cells(cells + row.cells.size());
        more = text_.starts_with(stops_[0]);
        text_.remove_prefix(text_.empty() ? 0 : 1);
      }
      if (row.filled() == 0) continue;
      cells += row.cells.size();
      row.cells.shrink_to_fit();
      rows.push_back(std::move(row));
    }
    return rows;
  }

  /// The row of a quote that is never closed, or 0.
  int open_quote() const { return open_quote_; }

 private:
  std::string field() {
    text_.remove_prefix(std::min(text_.find_first_not_of(' '), text_.size()));
    std::string content = text_.starts_with('"') ? quoted() : "";
    const std::string_view rest = text_.substr(0, text_.find_first_of(stops_));
    text_.remove_prefix(rest.size());
    content += rest;
    std::string_view stripped = strip(content);
    // Exports write ="007" to keep Excel from dropping the zeros.
    if (stripped.size() > 2 && stripped.starts_with("=\"") && stripped.find('"', 2) == stripped.size() - 1) {
      stripped = stripped.substr(2, stripped.size() - 3);
    }
    return std::string(stripped);
  }

  std::string quoted() {
    std::string content;
    for (text_.remove_prefix(1);; text_.remove_prefix(1), content += '"') {
      const std::size_t end = text_.find('"');
      if (end == std::string_view::npos) {
        open_quote_ = row_number_;
        text_ = {};
        return content;
      }
      content += text_.substr(0, end);
      text_.remove_prefix(end + 1);
      if (!text_.starts_with('"')) return content;
    }
  }

  std::string_view text_;
  std::string stops_;
  int row_number_ = 0;
  int open_quote_ = 0;
};

/// The true separator splits the most rows, and into equally many fields. A comma is the likeliest to stand in the
/// data.
char guess_separator(std::string_view text) {
  char best = ',';
  int best_score = 0;
  for (const char separator : {'\t', ';', '|', ','}) {
    std::map<std::size_t, int> widths;
    int split = 0;
    int alike = 0;
    for (const Row& row : Splitter(text, separator).rows(sampled_rows)) {
      if (row.cells.size() < 2) continue;
      ++split;
      alike = std::max(alike, ++widths[row.cells.size()]);
    }
    if (split + alike > best_score) {
      best_score = split + alike;
      best = separator;
    }
  }
  return best;
}

std::string csv_field(const Cell& cell) {
  const bool could_run = cell.kind == Cell::Kind::text &&
                         (trim(cell.text).find_first_of("=+-@") == 0 || cell.text.find_first_of("\t\r") == 0);
  std::string text = could_run ? "'" + cell.text : cell.text;
  if (text.find_first_of(",;\t\"\r\n") == std::string::npos) return text;
  return '"' + replace_all(text, "\"", "\"\"") + '"';
}

}  // namespace

Sheet parse_csv(std::string_view text) {
  Sheet sheet;
  // Excel's hint, which it does not show as a row.
  if (const std::string_view line = text.substr(0, text.find('\n'));
      line.size() == 5 && lowercase(line).starts_with("sep=")) {
    sheet.separator = line.back();
    text.remove_prefix(std::min<std::size_t>(6, text.size()));
  } else {
    sheet.separator = guess_separator(text);
  }
  Splitter splitter(text, sheet.separator);
  sheet.rows = splitter.rows(std::numeric_limits<std::size_t>::max());
  if (splitter.open_quote() != 0) {
    throw InputError(fmt::format("row {}", splitter.open_quote()), "a quote (\") is never closed; close or remove it");
  }
  return sheet;
}

std::string format_csv(const Sheet& sheet) {
  std::string text = "\uFEFF";
  for (const Row& row : sheet.rows) {
    for (const Cell& cell : row.cells) text += (&cell == row.cells.data() ? "" : ",") + csv_field(cell);
    text += "\r\n";
  }
  return text;
}

}  // namespace rondo::table
