#include "io/sheets/matrices.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "io/cells/fields.hpp"
#include "io/json/node.hpp"
#include "io/sheets/grids.hpp"
#include "io/words/languages.hpp"
#include "io/words/units.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

using Positions = std::unordered_map<std::string, std::size_t>;

/// The unit that a name gives these numbers, as in "Distances (miles)"; or nothing.
std::string_view unit_in(std::string_view name, std::string_view key) {
  for (const std::string& word : english_words_of(name, english)) {
    // The s of "Rep's times" is no unit.
    if (word == "s" && !name.ends_with("s)") && !name.ends_with("_s")) continue;
    if (const Unit* unit = find_unit(word, key == "distances" ? Dimension::length : Dimension::time))
      return unit->name();
  }
  return {};
}

/// Where a list of pairs has its header and its two ends.
struct PairColumns {
  std::size_t row = 0;
  std::size_t from = 0;
  std::size_t to = 0;
};

std::optional<PairColumns> find_pair_columns(const table::Sheet& sheet) {
  const std::size_t top = top_row(sheet);
  if (top >= sheet.rows.size() || sheet.rows[top].filled() < 3 || sheet.rows[top].cells.size() > 20)
    return std::nullopt;
  std::optional<std::size_t> from;
  std::optional<std::size_t> to;
  for (std::size_t column = 0; column < sheet.rows[top].cells.size(); ++column) {
    const std::string& words = sheet.rows[top][column].text;
    const bool starts =
        says_any(words, {"from", "origin", "source", "start"}) || Scanner::is_one_of(words, {"de", "da"});
    const bool ends = says_any(words, {"to", "destination", "dest", "target", "end"});
    if (starts && !ends && !from) from = column;
    if (ends && !starts && !to) to = column;
  }
  return from && to ? std::optional(PairColumns{top, *from, *to}) : std::nullopt;
}

class MatrixReader {
 public:
  MatrixReader(const table::Sheet& sheet, Document& document, Complaints& complaints)
      : sheet_(sheet), place_("sheet " + in_quotes(sheet.name)), document_(document), complaints_(complaints) {}

  void read_square(std::string_view key) {
    std::string_view unit = document_.is_exact ? "" : unit_in(sheet_.name, key);
    // A title or the corner may name the unit too.
    for (std::size_t row = 0; unit.empty() && !document_.is_exact && row <= top_row(sheet_) && row < sheet_.rows.size();
         ++row)
      unit = row < top_row(sheet_) || sheet_.rows[row].cells.size() == sheet_.rows.back().cells.size()
                 ? unit_in(sheet_.rows[row][0].text, key)
                 : "";
    const Grid grid = read_grid(sheet_, complaints_, unit);
    std::vector<std::string> labels(grid.column_labels.size());
    std::ranges::transform(grid.column_labels, labels.begin(), label_of);
    Values values = in_order(grid.values, grid.row_labels, labels);
    if (!document_.is_exact) complete_half(values);
    store(values, key, unit);
  }

  void read_pairs(const PairColumns& ends, std::string_view sheet_key) {
    const table::Row& header = sheet_.rows[ends.row];
    int found = 0;
    for (std::size_t column = 0; column < header.cells.size(); ++column) {
      if (column == ends.from || column == ends.to || header[column].empty()) continue;
      const std::string& words = header[column].text;
      const bool is_time = says_any(words, {"time", "duration"});
      const bool is_distance =
          !is_time && (says_any(words, {"distance", "length"}) || !unit_in(header[column].text, "distances").empty());
      const std::string_view key = is_distance                                                     ? "distances"
                                   : is_time || !unit_in(header[column].text, "durations").empty() ? "durations"
                                   : header.filled() == 3                                          ? sheet_key
                                                                                                   : "";
      if (key.empty()) continue;
      const std::string_view unit = unit_in(header[column].text, key);
      read_pair_column(ends, column, key, unit.empty() ? unit_in(sheet_.name, key) : unit);
      ++found;
    }
    if (found == 0) complaints_.add(place_of(sheet_, header), "has no column Distance or Duration; name one so");
  }

 private:
  using Values = std::vector<std::vector<std::optional<double>>>;

  void read_pair_column(const PairColumns& ends, std::size_t column, std::string_view key, std::string_view unit) {
    const auto body = std::span(sheet_.rows).subspan(ends.row + 1);
    std::vector<std::string> labels;
    Positions positions;
    for (const table::Row& row : body) {
      for (const std::size_t end : {ends.from, ends.to}) {
        if (positions.emplace(row[end].text, labels.size()).second) labels.push_back(row[end].text);
      }
    }
    table::limit_cells(labels.size() * labels.size());
    Values values(labels.size(), Values::value_type(labels.size()));
    const Locale locale = detect_locale(sheet_);
    for (const table::Row& row : body) {
      const auto read = [&] {
        if (row[ends.from].empty() || row[ends.to].empty())
          throw InputError("", "an end of this pair is missing; fill it in");
        std::optional<double>& value = values[positions[row[ends.from].text]][positions[row[ends.to].text]];
        const std::optional<double> given = read_grid_value(row[column], locale, unit);
        if (value && value != given) throw InputError("", "an earlier row gives this pair another value; keep one");
        value = given;
      };
      complaints_.guard(read, [&] { return place_of(sheet_, row, column, sheet_.rows[ends.row][column].text); });
    }
    values = in_order(values, labels, labels);
    if (const std::size_t mirrored = mirror(values); mirrored > 0)
      document_.notes.push_back(fmt::format("{}: {} pair(s) are given one way, and count both ways", place_, mirrored));
    std::size_t missing = 0;
    for (const auto& row : values) missing += std::ranges::count(row, std::optional<double>());
    if (missing > 0)
      document_.warnings.push_back(
          fmt::format("{}: {} pair(s) have no {}, and so no road; add them if there is one", place_, missing / 2, key));
    store(values, key, unit);
  }

  Positions positions_of(const std::vector<std::string>& labels) {
    Positions positions;
    for (std::size_t index = 0; index < labels.size(); ++index) {
      if (!positions.emplace(labels[index], index).second)
        complaints_.add(place_,
                        fmt::format("the label {} stands twice; list each place once", in_quotes(labels[index])));
    }
    return positions;
  }

  /// Rows and columns in the order of `travel.ids`, which the first matrix sets.
  Values in_order(const Values& values, const std::vector<std::string>& row_labels,
                  const std::vector<std::string>& column_labels) {
    Json& ids = document_.json["travel"]["ids"];
    if (ids.empty()) ids = row_labels;
    const Positions rows = positions_of(row_labels);
    const Positions columns = positions_of(column_labels);
    std::vector<std::pair<std::size_t, std::size_t>> order;
    for (const std::string& id : ids.get<std::vector<std::string>>()) {
      if (rows.contains(id) && columns.contains(id)) {
        order.emplace_back(rows.at(id), columns.at(id));
      } else {
        complaints_.add(place_,
                        fmt::format("has no {} for {}; add it", rows.contains(id) ? "column" : "row", in_quotes(id)));
      }
    }
    Values ordered(order.size() == ids.size() && rows.size() == row_labels.size() ? order.size() : 0);
    for (std::size_t from = 0; from < ordered.size(); ++from) {
      for (const auto& to : order) ordered[from].push_back(values[order[from].first][to.second]);
    }
    return ordered;
  }

  /// Gives each empty cell the value of the way back, and returns how many got one.
  static std::size_t mirror(Values& values) {
    std::size_t count = 0;
    for (std::size_t from = 0; from < values.size(); ++from) {
      values[from][from] = values[from][from].value_or(0);
      for (std::size_t to = 0; to < from; ++to) {
        if (values[from][to].has_value() == values[to][from].has_value()) continue;
        values[from][to] = values[to][from] = values[from][to] ? values[from][to] : values[to][from];
        ++count;
      }
    }
    return count;
  }

  /// In half a matrix, no pair has a number above 0 in both directions.
  void complete_half(Values& values) {
    std::size_t zeros = 0;
    for (std::size_t from = 0; from < values.size(); ++from) {
      for (std::size_t to = 0; to < from; ++to) {
        if (values[from][to] > 0.0 && values[to][from] > 0.0) return;
        zeros += values[from][to] > 0.0 ? values[to][from] == 0.0 : values[from][to] == 0.0 && values[to][from] > 0.0;
      }
    }
    if (zeros >= 3)
      document_.warnings.push_back(
          place_ + ": one half of the matrix is 0, which makes those legs free; clear it to mirror the other");
    if (mirror(values) > 0) document_.notes.push_back(place_ + ": half a matrix, which counts both ways");
  }

  void store(const Values& values, std::string_view key, std::string_view unit) {
    Json& travel = document_.json["travel"];
    if (travel.contains(key)) return complaints_.add(place_, fmt::format("gives the {} a second time; keep one", key));
    if (!unit.empty() && unit != "km" && unit != "min")
      travel[key == "distances" ? "distance_unit" : "duration_unit"] = unit;
    Json& matrix = travel[std::string(key)] = Json::array();
    for (const auto& own : values) {
      Json& row = matrix.emplace_back(Json::array());
      for (const std::optional<double> value : own)
        row.push_back(value && *value < infinity ? json_number(*value) : Json());
    }
    document_.notes.push_back(
        fmt::format("{}: {} between {} places{}{}", place_, key, values.size(), unit.empty() ? "" : ", in ", unit));
  }

  const table::Sheet& sheet_;
  std::string place_;
  Document& document_;
  Complaints& complaints_;
};

}  // namespace

bool is_matrix(const table::Sheet& sheet) {
  const std::size_t top = top_row(sheet);
  if (top + 1 >= sheet.rows.size() || find_pair_columns(sheet)) return true;
  std::unordered_set<std::string_view> labels;
  for (const table::Cell& cell : sheet.rows[top].cells) labels.insert(cell.text);
  return std::ranges::any_of(std::span(sheet.rows).subspan(top + 1),
                             [&](const table::Row& row) { return labels.contains(row[row.first_filled()].text); });
}

void add_matrix(const table::Sheet& sheet, const char* key, Document& document, Complaints& complaints) {
  MatrixReader reader(sheet, document, complaints);
  const std::optional<PairColumns> ends = document.is_exact ? std::nullopt : find_pair_columns(sheet);
  ends ? reader.read_pairs(*ends, key) : reader.read_square(key);
}

void time_by_speed(Document& document) {
  Json& travel = document.json["travel"];
  if (!travel.contains("distances") || travel.contains("durations")) return;
  const std::optional<Node> speed = Node(document.json).at("travel").find("speed");
  if (!speed) {
    if (!document.is_exact)
      document.warnings.emplace_back(
          "there are distances but no durations, so a kilometre takes a minute; add --speed KMH, or a sheet Durations");
    return;
  }
  if (speed->number() <= 0) speed->expected("a speed above 0");
  const Json unit_name = travel.value("distance_unit", Json());
  const Unit* const unit = find_unit(unit_name.is_string() ? unit_name.get<std::string>() : "", Dimension::length);
  const double minutes = 60 * (unit != nullptr ? unit->size : 1) / speed->number();
  Json durations = travel["distances"];
  for (Json& row : durations) {
    for (Json& cell : row) cell = cell.is_number() ? json_number(cell.get<double>() * minutes) : cell;
  }
  travel.erase("speed");
  travel["durations"] = std::move(durations);
}

}  // namespace rondo::io
