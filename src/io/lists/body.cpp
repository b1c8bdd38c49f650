#include "io/lists/body.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/words/lexicon.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::size_t most_skips_named = 5;

bool repeats(const table::Row& row, const table::Row& header) {
  return row[header.first_filled()].text == header[header.first_filled()].text && row.filled() == header.filled() &&
         std::ranges::all_of(
             header.cells, [&, index = 0](const table::Cell& cell) mutable { return row[index++].text == cell.text; });
}

/// Unless the word must stand `alone`, "Total North" and "North total" name a sum too.
bool names_a_sum(std::string_view text, bool alone) {
  const auto is_sum = [](std::string_view word) {
    return Scanner::is_one_of(english_for(word), {"total", "totals", "subtotal", "sub-total", "sum"});
  };
  const auto words = split(text, " :()0123456789");
  if (words.empty()) return false;
  if (alone)
    return is_sum(words.back()) && (words.size() == 1 || (words.size() == 2 && lowercase(words[0]) == "grand"));
  return is_sum(words.front()) || is_sum(words.back());
}

/// Whether the last row has numbers, and each is the sum of those above it, of which there are several.
bool adds_up(const table::Sheet& sheet, const Layout& layout) {
  const table::Row& last = sheet.rows.back();
  bool has_sums = false;
  for (std::size_t column = 0; column < last.cells.size(); ++column) {
    const std::optional<double> stated = parse_number(last[column].text);
    if (!stated) continue;
    double sum = 0;
    for (const std::size_t index : layout.body) sum += parse_number(sheet.rows[index][column].text).value_or(0);
    if (std::abs(sum - *stated) > 1e-4 * std::abs(sum)) return false;
    has_sums = has_sums || sum != 0;
  }
  return has_sums && layout.body.size() > 1;
}

class RowSorter {
 public:
  RowSorter(const table::Sheet& sheet, const Layout& layout)
      : sheet_(sheet), id_(layout.find("id")), name_(layout.find("name")) {
    for (const char* path : {"lat", "x", "coordinates"}) where_ = where_ != nullptr ? where_ : layout.find(path);
  }

  /// What the row is taken for, if it is no item of the list.
  const char* kind_of(const table::Row& row) const {
    const std::string& first = row[row.first_filled()].text;
    const bool is_placeless = where_ != nullptr && row[where_->source].empty();
    const bool is_last = &row == &sheet_.rows.back();
    // A filling station may be called Total too, but it has a place and need not come last.
    if (is_placeless ? names_a_sum(first, false) : (is_last || where_ == nullptr) && names_a_sum(first, true))
      return "sum";
    const auto is_blank = [&](const Column* column) { return column == nullptr || row[column->source].empty(); };
    const auto is_amount = [](const table::Cell& cell) {
      return cell.text.find_first_not_of("0123456789.,: ") == std::string::npos;
    };
    if (is_last && (is_placeless || where_ == nullptr) && (id_ != nullptr || name_ != nullptr) && is_blank(id_) &&
        is_blank(name_) && std::ranges::all_of(row.cells, is_amount))
      return "sum";
    const bool is_remark = is_placeless && row.filled() == 1 &&
                           (first.starts_with('#') || squeeze(first).empty() || split(first, " ").size() > 2);
    return is_remark ? "remark" : nullptr;
  }

 private:
  const table::Sheet& sheet_;
  const Column* id_;
  const Column* name_;
  const Column* where_ = nullptr;
};

}  // namespace

void find_body(const table::Sheet& sheet, bool is_exact, Layout& layout) {
  const RowSorter sorter(sheet, layout);
  std::size_t skipped = 0;
  std::vector<std::size_t> hidden;
  for (std::size_t index = layout.header.first_of_body; index < sheet.rows.size(); ++index) {
    const table::Row& row = sheet.rows[index];
    const auto is_rule = [](const table::Cell& cell) {
      return cell.text.find_first_not_of("-=_:") == std::string::npos;
    };
    if ((!is_exact || row[0].empty()) && std::ranges::all_of(row.cells, is_rule)) continue;
    // What `convert` wrote starts with an id, which may be any word. Its owner may have added a sum later.
    const bool is_item = is_exact && !row[0].empty() && (index + 1 < sheet.rows.size() || !adds_up(sheet, layout));
    if (!is_item && repeats(row, sheet.rows[layout.header.row])) continue;
    if (const char* const kind = is_item ? nullptr : sorter.kind_of(row); kind == nullptr) {
      layout.body.push_back(index);
      if (row.hidden) hidden.push_back(index);
    } else if (++skipped <= most_skips_named) {
      layout.warnings.push_back(fmt::format("{}: {} is taken for a {}, and skipped", place_of(sheet, row),
                                            in_quotes(row[row.first_filled()].text), kind));
    }
  }
  if (skipped > most_skips_named)
    layout.warnings.push_back(
        fmt::format("{}{} more sums or remarks are skipped", sheet_prefix(sheet), skipped - most_skips_named));
  if (hidden.empty()) return;
  layout.warnings.push_back(fmt::format(
      "{} row(s) are hidden or filtered out, the first at {}, and count like the others; delete those that should not",
      hidden.size(), place_of(sheet, sheet.rows[hidden.front()])));
}

}  // namespace rondo::io
