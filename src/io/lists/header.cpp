#include "io/lists/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/limits.hpp"
#include "io/words/lexicon.hpp"
#include "io/words/units.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

using table::Cell;
using table::Row;

constexpr std::size_t rows_to_search = 30;
constexpr std::size_t columns_to_search = 200;

bool is_figure(const Cell& cell) {
  return !cell.empty() &&
         (cell.kind != Cell::Kind::text || (std::ranges::any_of(cell.text, is_digit) &&
                                            cell.text.find_first_not_of("0123456789.,:-+E ") == std::string::npos));
}

std::string_view without_brackets(std::string_view text) {
  const auto parts = split(text, "()[]");
  return parts.size() == 1 ? parts.front() : text;
}

bool names_a_unit(std::string_view cell) {
  const std::string_view text = without_brackets(cell);
  Scanner scanner(english_for(text));
  const bool counts = scanner.take({"per", "x/", "/", "x per", "in"});
  return find_load_unit(text) != nullptr || find_unit(text, Dimension::time) != nullptr ||
         find_unit(text, Dimension::length) != nullptr ||
         Scanner::is_one_of(scanner.rest(), {"deg", "degrees", "\u00B0", "hh:mm", "h:mm", "mm:ss", "days", "weeks"}) ||
         (counts && scanner.take({"week", "month", "year"}));
}

class HeaderFinder {
 public:
  HeaderFinder(const table::Sheet& sheet, std::span<const Field> fields, const Mapping& mapping)
      : sheet_(sheet), fields_(fields) {
    for (const MappedColumn& column : mapping) {
      if (!column.header.empty()) mapped_.insert(squeeze(column.header));
    }
  }

  std::optional<Header> find(bool takes_any_table) {
    if (!choose_row() && !(takes_any_table && is_table())) return std::nullopt;
    const std::vector<Row>& rows = sheet_.rows;
    const Row* groups = nullptr;
    if (header_.row + 1 < rows.size() && continues(rows[header_.row], rows[header_.row + 1])) {
      groups = &rows[header_.row++];
    } else if (header_.row > 0 && is_row_of_groups(rows[header_.row - 1], rows[header_.row])) {
      groups = &rows[header_.row - 1];
    }
    header_.first_of_body = header_.row + 1;
    choose_language(rows[header_.row], groups);
    name_columns(rows[header_.row], groups);
    name_initials();
    if (header_.first_of_body < rows.size() && is_row_of_units(rows[header_.first_of_body]))
      add_units(rows[header_.first_of_body++]);
    return std::move(header_);
  }

 private:
  bool knows(const std::string& text, int language) const {
    return mapped_.contains(squeeze(text)) || recognise(text, fields_, language);
  }

  int known_in(const Row& row, int language) const {
    std::set<std::string_view> known;
    for (const Cell& cell : std::span(row.cells).first(std::min(row.cells.size(), columns_to_search))) {
      if (!cell.empty() && !is_figure(cell) && knows(cell.text, language)) known.insert(cell.text);
    }
    return static_cast<int>(known.size());
  }

  /// Whether the first row has only names, and the next ones have as many cells.
  bool is_table() const {
    const std::vector<Row>& rows = sheet_.rows;
    const auto is_as_wide = [&](const Row& row) {
      return sheet_.separator == 0 || row.cells.size() == rows.front().cells.size();
    };
    return rows.size() > 1 && rows.front().filled() > 1 && std::ranges::none_of(rows.front().cells, is_figure) &&
           std::ranges::all_of(std::span(rows).first(std::min(rows.size(), rows_to_search)), is_as_wide);
  }

  bool choose_row() {
    int most = 0;
    for (std::size_t index = 0; index < std::min(sheet_.rows.size(), rows_to_search); ++index) {
      const Row& row = sheet_.rows[index];
      // A row of data may have known words too, such as "Store" and "Mon", but it has figures beside them.
      const auto figures = std::ranges::count_if(row.cells, is_figure);
      const int weight = figures >= 2 ? 1 : 3;
      const int score = weight * (row.filled() - figures) > most ? weight * known_in(row, english) : 0;
      if (score > most) header_.row = index;
      most = std::max(most, score);
    }
    return most > 0;
  }

  /// Whether the lower row names the columns under the upper one's labels, as "Lat" and "Lon" under "GPS".
  bool continues(const Row& upper, const Row& lower) const {
    if (std::ranges::any_of(lower.cells, is_figure) || is_row_of_units(lower)) return false;
    int named = 0;
    for (std::size_t column = 1; column < std::min(lower.cells.size(), columns_to_search); ++column) {
      const bool is_spanned = upper[column].empty() || upper[column].text == upper[column - 1].text;
      if (is_spanned && !lower[column].empty() &&
          (lower[column].text.size() <= 3 || knows(lower[column].text, english)))
        ++named;
    }
    const Cell& first = lower[upper.first_filled()];
    return named > 0 &&
           (first.empty() || first.text == upper[upper.first_filled()].text || known_in(lower, english) > 1);
  }

  static bool is_row_of_groups(const Row& upper, const Row& lower) {
    return upper.number + 1 == lower.number && std::ranges::none_of(upper.cells, is_figure) &&
           (upper.filled() > 1 || upper.first_filled() > lower.first_filled());
  }

  static bool is_row_of_units(const Row& row) {
    const auto units =
        std::ranges::count_if(row.cells, [](const Cell& cell) { return !cell.empty() && names_a_unit(cell.text); });
    const auto signs =
        std::ranges::count_if(row.cells, [](const Cell& cell) { return !cell.empty() && squeeze(cell.text).empty(); });
    // A customer may be called G or L.
    const bool is_bare_id = row.filled() == 1 && row.first_filled() == 0;
    return 2 * units > row.filled() - signs && units > 0 && !is_bare_id && std::ranges::none_of(row.cells, is_figure);
  }

  /// Only short headers such as "Di" depend on it, since longer ones are looked up in every language.
  void choose_language(const Row& row, const Row* groups) {
    std::vector<std::string_view> texts;
    for (const Row* part : {&row, groups}) {
      for (std::size_t column = 0; part != nullptr && column < part->cells.size(); ++column)
        texts.push_back((*part)[column].text);
    }
    header_.language = likeliest_language(texts);
    int most = known_in(row, header_.language) + 1;
    for (int language = english + 1; language < std::ssize(languages()); ++language) {
      const int known = known_in(row, language);
      if (known > most) header_.language = language;
      most = std::max(most, known);
    }
  }

  void name_columns(const Row& row, const Row* groups) {
    std::size_t width = std::max(row.cells.size(), groups != nullptr ? groups->cells.size() : 0);
    for (const Row& other : sheet_.rows) width = std::max(width, sheet_.separator == 0 ? other.cells.size() : 0);
    if (width > limits::columns)
      throw InputError(place_of(sheet_, row),
                       fmt::format("has more than the limit of {} columns; remove some", limits::columns));
    std::string group;
    for (std::size_t column = 0; column < width; ++column) {
      const std::string& own = row[column].text;
      const bool has_label = groups != nullptr && !(*groups)[column].empty();
      group = has_label ? (*groups)[column].text : own.empty() ? "" : group;
      const std::string both = fmt::format("{} {}", group, own);
      if (own.empty() || group.empty() || group == own) {
        const std::string& text = own.empty() ? group : own;
        header_.headings.push_back({text.empty() ? "column " + table::column_name(column) : text, text});
      } else if (std::ranges::count(row.cells, own, &Cell::text) > 1) {
        header_.headings.push_back({both, both});
      } else {
        header_.headings.push_back({own, needs_group(own, group, both) ? both : own});
      }
    }
  }

  /// A weekday's column holds what its group says, and so does one whose own name says nothing.
  bool needs_group(const std::string& own, const std::string& group, const std::string& both) const {
    const std::optional<Meaning> alone = recognise(own, fields_, header_.language);
    if (alone && alone->field->type != ValueType::weekday) return false;
    return knows(both, header_.language) || (alone && knows(group, header_.language));
  }

  /// In a run such as M T W T F, a letter's place tells its weekday.
  void name_initials() {
    std::vector<Heading>& headings = header_.headings;
    for (const Language& language : languages()) {
      const std::vector<Translation> days = entries_of(language.cells);
      const auto is_initial = [&](std::size_t column, std::size_t weekday) {
        const std::string text = squeeze(headings[column].shown);
        const auto starts = [&](std::string_view name) { return !text.empty() && simplify(name).starts_with(text); };
        return text.size() <= 3 &&
               (days.empty() ? starts(weekday_keys[weekday]) : std::ranges::any_of(days[weekday].words, starts));
      };
      for (std::size_t first = 0; first + 5 <= headings.size(); ++first) {
        std::size_t run = 0;
        while (run < 7 && first + run < headings.size() && is_initial(first + run, run)) ++run;
        for (std::size_t weekday = 0; run >= 5 && weekday < run; ++weekday) {
          Heading& heading = headings[first + weekday];
          if (heading.wording == heading.shown) heading.wording = weekday_keys[weekday];
        }
      }
    }
  }

  void add_units(const Row& units) {
    for (std::size_t column = 0; column < header_.headings.size(); ++column) {
      std::string& wording = header_.headings[column].wording;
      if (!units[column].empty() && names_a_unit(units[column].text) &&
          simplify(wording).find('(') == std::string::npos)
        wording += fmt::format(" ({})", without_brackets(units[column].text));
    }
  }

  const table::Sheet& sheet_;
  std::span<const Field> fields_;
  std::set<std::string> mapped_;
  Header header_;
};

}  // namespace

std::optional<Header> find_header(const table::Sheet& sheet, std::span<const Field> fields, const Mapping& mapping,
                                  bool takes_any_table) {
  return HeaderFinder(sheet, fields, mapping).find(takes_any_table);
}

}  // namespace rondo::io
