#include "io/lists/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_set>

#include "io/cells/quantities.hpp"
#include "io/lists/body.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// The field, with the weekday and the slot that tell it from other columns for that field.
std::string full_name(const Meaning& meaning) {
  return fmt::format("{}{}{}", meaning.dotted(), meaning.slot > 0 ? fmt::format(" {}", meaning.slot) : "",
                     meaning.weekday ? fmt::format(" on {}", weekday_keys[*meaning.weekday]) : "");
}

class LayoutMaker {
 public:
  LayoutMaker(const table::Sheet& sheet, const ListContext& context, Header header) : sheet_(sheet), context_(context) {
    layout_.header = std::move(header);
    layout_.style.locale = detect_locale(sheet);
    if (layout_.style.locale.language == 0) layout_.style.locale.language = layout_.header.language;
  }

  Layout make() {
    require_flagged_headers();
    for (std::size_t source = 0; source < layout_.header.headings.size(); ++source) add_column(source);
    settle_places();
    settle_minutes();
    settle_wishes();
    find_body(sheet_, context_.is_exact, layout_);
    settle_ids();
    settle_doubles();
    for (Column& column : layout_.columns) review(column);
    for (std::size_t source = 0; source < doubts_.size(); ++source) {
      if (doubts_[source].empty()) continue;
      layout_.warnings.push_back(fmt::format("{}{}: {}", sheet_prefix(sheet_),
                                             place_of(source, layout_.header.headings[source].shown), doubts_[source]));
    }
    return std::move(layout_);
  }

 private:
  static bool names(const MappedColumn& mapped, const Heading& heading) {
    const std::string key = squeeze(mapped.header);
    return key.empty() ? !mapped.header.empty() && mapped.header == heading.shown : key == squeeze(heading.shown);
  }

  void require_flagged_headers() const {
    for (const MappedColumn& mapped : context_.mapping) {
      if (!mapped.is_required ||
          std::ranges::any_of(layout_.header.headings, [&](const Heading& one) { return names(mapped, one); }))
        continue;
      throw InputError("--column",
                       fmt::format("{} has no header {}; check its spelling",
                                   place_of(sheet_, sheet_.rows[layout_.header.row]), in_quotes(mapped.header)));
    }
  }

  /// The user's choice is sure, and outranks every header. The unit may still come from the header.
  std::optional<Meaning> chosen_meaning(const std::string& field, const Heading& heading) const {
    std::vector<Meaning> meanings = field == "meta" ? std::vector<Meaning>() : meanings_of(field, context_.fields);
    if (meanings.empty()) return std::nullopt;
    Meaning& meaning = meanings.front();
    const std::size_t bracket = heading.wording.find('(');
    if (meaning.unit.empty() && bracket != std::string::npos) {
      const std::optional<Meaning> with_unit = recognise(field + heading.wording.substr(bracket), context_.fields);
      if (with_unit && with_unit->field == meaning.field) meaning = *with_unit;
    }
    meaning.certainty = Certainty::sure;
    meaning.rank = chosen_rank;
    return meaning;
  }

  /// Adds the values that the mapping has for this header or for this field. The more particular ones win.
  void add_values(Column& column, const Heading& heading) const {
    for (const bool by_header : {true, false}) {
      for (const MappedColumn& mapped : context_.mapping) {
        if (mapped.values.empty() || (by_header ? !names(mapped, heading) : !mapped.header.empty())) continue;
        const std::optional<Meaning> field = chosen_meaning(mapped.field, heading);
        const bool applies = mapped.field.empty() ? by_header || column.meaning.field->type != ValueType::text
                                                  : field && field->field == column.meaning.field;
        if (applies) column.values.insert(mapped.values.begin(), mapped.values.end());
      }
    }
  }

  void add_column(std::size_t source) {
    const Heading& heading = layout_.header.headings[source];
    const Sample& sample = samples_.emplace_back(std::span(sheet_.rows).subspan(layout_.header.first_of_body), source);
    doubts_.emplace_back();
    Column own{source, heading.shown, {}, {}, sample.items.empty()};
    own.carry();
    bool is_settled = false;
    std::vector<Column> derived;
    for (const MappedColumn& mapped : context_.mapping) {
      std::optional<Meaning> meaning = names(mapped, heading) ? chosen_meaning(mapped.field, heading) : std::nullopt;
      if (names(mapped, heading) && mapped.is_whole && (meaning || mapped.field == "meta")) {
        own.carry();
        own.meaning = meaning.value_or(own.meaning);
        is_settled = true;
      } else if (meaning) {
        derived.push_back({source, heading.shown, std::move(*meaning), {}, own.is_empty});
      }
    }
    if (!is_settled) judge(own, heading, sample, !derived.empty());
    std::erase_if(derived, [&](const Column& other) { return other.meaning.field == own.meaning.field; });
    derived.insert(derived.begin(), std::move(own));
    for (Column& column : derived) {
      if (!column.carried()) add_values(column, heading);
      layout_.columns.push_back(std::move(column));
    }
  }

  void judge(Column& column, const Heading& heading, Sample sample, bool is_used_anyway) {
    std::vector<Meaning> meanings = meanings_of(heading.wording, context_.fields, layout_.header.language);
    const bool is_path = !meanings.empty() && (meanings.front().path.front() == "meta" ||
                                               (context_.is_exact && meanings.front().dotted() == heading.wording));
    if (is_path) {
      column.meaning = std::move(meanings.front());
      column.meaning.certainty = Certainty::sure;
      return;
    }
    // The cells are judged by what the mapping says that they mean.
    Column probe = column;
    if (!meanings.empty()) probe.meaning = meanings.front();
    add_values(probe, heading);
    for (Sample::Item& item : sample.items) {
      const auto words = probe.values.find(simplify(item.cell.text));
      if (words != probe.values.end()) item.cell = words->second;
    }
    std::erase_if(sample.items, [](const Sample::Item& item) { return item.cell.empty(); });
    Verdict verdict = judge_column(std::move(meanings), sample, heading.shown, layout_.style.locale, context_.fleet);
    if (!verdict.meaning && verdict.doubt.empty() && context_.fields.size() == customer_fields().size())
      verdict = judge_by_cells(sample, heading.shown, layout_.style.locale);
    if (verdict.meaning) column.meaning = std::move(*verdict.meaning);
    if (!is_used_anyway) doubts_.back() = std::move(verdict.doubt);
  }

  void settle_places() {
    const bool has_places =
        std::ranges::any_of(context_.fields, [](const Field& field) { return field.path == "coordinates"; });
    for (std::size_t index = 0; index < layout_.columns.size() && has_places && !layout_.has_coordinates(); ++index) {
      Column& column = layout_.columns[index];
      if (doubts_[column.source].empty() || look_of(samples_[column.source], layout_.style.locale) != Look::place)
        continue;
      column.meaning = *recognise("coordinates", context_.fields);
      doubts_[column.source].clear();
    }
    // Exports from map programs have several kinds of coordinates.
    const Column* const lat = layout_.find("lat");
    const bool has_pair = lat != nullptr && !lat->is_empty && layout_.find("lon") != nullptr;
    const Column* const both = layout_.find("coordinates");
    const bool has_degrees = lat != nullptr || (both != nullptr && !both->is_empty);
    const bool is_planar = layout_.find("x") != nullptr && layout_.find("y") != nullptr;
    for (Column& column : layout_.columns) {
      const ValueType type = column.meaning.field->type;
      const bool is_spare = type == ValueType::number ? has_degrees || !is_planar
                                                      : type == ValueType::coordinates && has_pair &&
                                                            column.meaning.certainty != Certainty::sure;
      if (!is_spare || column.meaning.rank == chosen_rank) continue;
      if (type == ValueType::coordinates) compare_places(column);
      column.carry();
    }
  }

  void compare_places(const Column& spare) {
    constexpr double close_enough = 0.002;
    const auto degrees = [&](const table::Row& row, const char* axis) {
      return parse_number(row[layout_.find(axis)->source].text);
    };
    for (const table::Row& row : std::span(sheet_.rows).subspan(layout_.header.first_of_body)) {
      const std::optional<Point> point = parse_coordinates(row[spare.source].text);
      const std::optional<double> lat = degrees(row, "lat");
      const std::optional<double> lon = degrees(row, "lon");
      if (!point || !lat || !lon ||
          std::min(std::hypot(point->y - *lat, point->x - *lon), std::hypot(point->x - *lat, point->y - *lon)) <
              close_enough)
        continue;
      doubts_[spare.source] = fmt::format(
          "is not used, but differs from the latitude and longitude in row {}; to use it instead, add {}", row.number,
          column_flag("coordinates", spare.header) + ' ' + column_flag("meta", layout_.find("lat")->header) + ' ' +
              column_flag("meta", layout_.find("lon")->header));
      return;
    }
  }

  /// Bare numbers under the ends of a window are minutes from midnight if some of them, such as 967, cannot be clock
  /// times. The "Due date" beside them is then the window's end, as in the routing literature.
  void settle_minutes() {
    const auto is_bare = [](const table::Cell& cell) {
      return cell.kind != table::Cell::Kind::time && parse_number(cell.text);
    };
    const auto is_no_clock = [](const table::Cell& cell) {
      const double number = parse_number(cell.text).value_or(0);
      return number > 24 && (number < 100 || std::fmod(number, 100) >= 60);
    };
    std::vector<std::pair<Column*, Meaning>> ends;
    bool is_evident = false;
    for (Column& column : layout_.columns) {
      const Sample& sample = samples_[column.source];
      if (sample.share(is_bare) < 1 || column.meaning.rank == chosen_rank) continue;
      std::optional<Meaning> meaning =
          recognise(layout_.header.headings[column.source].wording, context_.fields, layout_.header.language);
      if (meaning && meaning->field->path == "visits.next_due" && !ends.empty())
        meaning = recognise("closes", context_.fields);
      if (!meaning || !meaning->unit.empty() ||
          (meaning->field->type != ValueType::opens && meaning->field->type != ValueType::closes))
        continue;
      is_evident = is_evident || sample.share(is_no_clock) > 0;
      ends.emplace_back(&column, std::move(*meaning));
    }
    const auto fits_a_day = [](const table::Cell& cell) { return parse_number(cell.text) < 20'000; };
    for (auto& [column, meaning] : ends) {
      if (!is_evident || samples_[column->source].share(fits_a_day) < 1) continue;
      column->meaning = std::move(meaning);
      column->meaning.unit = "min";
      doubts_[column->source].clear();
    }
  }

  /// "Preferred day" is a wish if a column says what a wish is worth. Without a price, it can only be a rule.
  void settle_wishes() {
    if (layout_.find("prefers.penalty") == nullptr) return;
    static const std::map<std::string_view, std::string_view> wishes{
        {"visit_days", "prefers.days"}, {"windows", "prefers.windows"}, {"vehicles", "prefers.vehicles"}};
    for (Column& column : layout_.columns) {
      const std::string& wording = layout_.header.headings[column.source].wording;
      if (column.meaning.rank == chosen_rank || !says_any(wording, {"preferred"})) continue;
      for (const Meaning& meaning : meanings_of(wording, context_.fields, layout_.header.language)) {
        if (!wishes.contains(meaning.field->path)) continue;
        column.meaning = recognise(wishes.at(meaning.field->path), context_.fields).value();
        doubts_[column.source].clear();
        break;
      }
    }
  }

  /// A header such as "Route ID" names the rows' own ids only if they differ. Ids that are known by a header's words
  /// alone give way to names that do.
  void settle_ids() {
    const Column* const name = layout_.find("name");
    for (Column& column : layout_.columns) {
      if (column.meaning.field->type != ValueType::text || column.carried()) continue;
      if (column.is_empty) column.carry();
      if (column.meaning.dotted() != "id" || column.meaning.certainty == Certainty::sure) continue;
      const bool gives_way = column.meaning.rank >= Meaning::rank_by_words && name != nullptr &&
                             name->meaning.certainty == Certainty::sure && distinct_share(sheet_, layout_, *name) == 1;
      if (gives_way || (distinct_share(sheet_, layout_, column) < 0.9 && !repeats_with_place(column))) column.carry();
    }
  }

  /// Whether the list has a row for each visit, in which one id always goes with one place.
  bool repeats_with_place(const Column& ids) const {
    const Column* where = nullptr;
    for (const char* path : {"lat", "x", "coordinates"}) where = where != nullptr ? where : layout_.find(path);
    if (where == nullptr || layout_.find("visit_days") == nullptr) return false;
    std::map<std::string_view, std::string_view> places;
    return std::ranges::all_of(layout_.body, [&](std::size_t index) {
      const table::Row& row = sheet_.rows[index];
      return !row[ids.source].empty() &&
             places.emplace(row[ids.source].text, row[where->source].text).first->second == row[where->source].text;
    });
  }

  bool agree(const Column& one, const Column& other) const {
    return one.meaning.unit == other.meaning.unit && std::ranges::all_of(layout_.body, [&](std::size_t index) {
             return sheet_.rows[index][one.source].text == sheet_.rows[index][other.source].text;
           });
  }

  /// Of several columns for one field, the most telling counts. Two that are both sure are the user's to settle.
  void settle_doubles() {
    const auto weakness = [](const Column& column) {
      return std::tuple(column.meaning.rank != chosen_rank, column.is_empty, column.meaning.certainty,
                        column.meaning.rank);
    };
    std::map<std::string, Column*> best;
    for (Column& column : layout_.columns) {
      if (column.carried()) continue;
      const auto [known, is_new] = best.emplace(full_name(column.meaning), &column);
      if (is_new) continue;
      Column* loser = &column;
      if (weakness(column) < weakness(*known->second) || column.meaning.rank == chosen_rank)
        std::swap(loser, known->second);
      const ValueType type = column.meaning.field->type;
      const bool is_harmless = type == ValueType::text || type == ValueType::role || loser->is_empty ||
                               known->second->meaning.rank == chosen_rank || agree(*loser, *known->second);
      const std::string both = fmt::format("this and {} both give {}", in_quotes(known->second->header), known->first);
      if (!is_harmless && loser->meaning.certainty == Certainty::sure) {
        throw InputError(
            place_of(sheet_, sheet_.rows[layout_.header.row], loser->source, loser->header),
            fmt::format("{}; rename one, or choose with --column {}=HEADER", both, column.meaning.dotted()));
      }
      if (!is_harmless)
        doubts_[loser->source] = fmt::format("is not used, since {}; to use it instead, add {}", both,
                                             column_flag(loser->meaning.dotted(), loser->header));
      loser->carry();
    }
    std::unordered_set<std::string> keys;
    for (Column& column : layout_.columns) {
      if (column.carried() && !keys.insert(column.meaning.dotted()).second)
        column.meaning.path.back() += " " + table::column_name(column.source);
    }
  }

  /// Settles what needs all of a column's cells.
  void review(Column& column) {
    const Sample& sample = samples_[column.source];
    Meaning& meaning = column.meaning;
    const ValueType type = meaning.field->type;
    if (std::string doubt = settle_wording(layout_.header.headings[column.source].wording, meaning);
        doubts_[column.source].empty())
      doubts_[column.source] = std::move(doubt);
    const auto is_formula = [](const table::Cell& cell) { return cell.is_formula; };
    const auto has_result = [](const table::Cell& cell) {
      return cell.is_formula && cell.text != "0" && cell.text != "00:00";
    };
    if (!column.carried() && sample.share(is_formula) > 0 && sample.share(has_result) == 0)
      doubts_[column.source] =
          "every formula here has the result 0, as if it was never calculated; open the workbook, and save it again";
    if ((type == ValueType::duration || type == ValueType::time_rule) && !meaning.unit.empty() &&
        !minutes_in(meaning.unit) && !meaning.unit.ends_with("ss"))
      doubts_[column.source] = fmt::format(
          "the unit {} is not known, so its numbers are read as minutes; write min, h or s", in_quotes(meaning.unit));
    // The type is also carried along, under its own header.
    if (type == ValueType::role) meaning.unit = column.header;
    if (type == ValueType::load && !context_.is_exact) take_unit_from_cells(meaning, sample);
    ListStyle& style = layout_.style;
    if (type == ValueType::weekday) {
      const auto is_amount = [](const table::Cell& cell) { return is_weekday_amount(cell) && !parse_flag(cell.text); };
      style.has_weekday_loads = style.has_weekday_loads || !meaning.unit.empty() || sample.share(is_amount) > 0;
    }
    if (type == ValueType::weeks) style.cycle_weeks = std::max(style.cycle_weeks, highest_week(meaning, sample));
  }

  /// Under "Weight", cells such as "20 kg" name the unit, which then holds for the bare numbers too.
  void take_unit_from_cells(Meaning& meaning, const Sample& sample) const {
    if (!meaning.unit.empty() && meaning.unit != "weight" && meaning.unit != "volume") return;
    std::optional<std::string> unit;
    for (const Sample::Item& item : sample.items) {
      try {
        for (const Amount& amount : read_amounts(item.cell, layout_.style.locale)) {
          if (amount.unit.empty() || amount.unit == unit) continue;
          if (unit && !converts(find_load_unit(*unit), find_load_unit(amount.unit))) return meaning.set_unit("");
          unit = unit.value_or(amount.unit);
        }
      } catch (const InputError&) {
        // The cell is reported when its row is read.
      }
    }
    if (unit && find_load_unit(*unit) != nullptr) meaning.set_unit(*unit);
  }

  int highest_week(const Meaning& meaning, const Sample& sample) const {
    int highest = meaning.slot;
    for (const Sample::Item& item : meaning.slot > 0 ? std::span<const Sample::Item>() : sample.items) {
      try {
        highest = std::max(highest, read_weeks(item.cell.text, layout_.style.locale.language).highest());
      } catch (const InputError&) {
        // The cell is reported when its row is read.
      }
    }
    return highest;
  }

  static constexpr int chosen_rank = -2;

  const table::Sheet& sheet_;
  const ListContext& context_;
  Layout layout_;
  /// For each column of the sheet.
  std::vector<Sample> samples_;
  std::vector<std::string> doubts_;
};

std::string remark_on(const Meaning& meaning, const ListStyle& style) {
  switch (meaning.field->type) {
    case ValueType::load:
    case ValueType::role:
      return "";
    case ValueType::priority:
      return meaning.unit == lowest_first ? ", where 1 goes first" : ", where A or a higher number goes first";
    case ValueType::weeks:
      return fmt::format(", counted from the plan's first; without a frequency, of {}", style.cycle_weeks);
    case ValueType::weekday:
      return minutes_in(meaning.unit) ? ", its service time" : style.has_weekday_loads ? ", its load" : "";
    default:
      return meaning.unit.empty() ? "" : ", " + meaning.unit;
  }
}

}  // namespace

void Column::carry() { meaning = *recognise("meta." + std::string(utf8_prefix(header, 200)), {}); }

const table::Cell& Column::cell_in(const table::Row& row, table::Cell& spare) const {
  const auto words = values.empty() ? values.end() : values.find(simplify(row[source].text));
  return words == values.end() ? row[source] : spare = words->second;
}

const Column* Layout::find(std::string_view path) const {
  const auto column = std::ranges::find(columns, path, [](const Column& one) { return one.meaning.dotted(); });
  return column == columns.end() ? nullptr : &*column;
}

bool Layout::has_coordinates() const {
  const auto has = [&](const char* path) { return find(path) != nullptr; };
  return (has("lat") && has("lon")) || (has("x") && has("y")) || has("coordinates");
}

void Layout::assign(std::size_t column, Meaning meaning) {
  for (Column& other : columns) {
    if (other.meaning.path == meaning.path) other.carry();
  }
  columns[column].meaning = std::move(meaning);
}

std::optional<Layout> find_layout(const table::Sheet& sheet, const ListContext& context) {
  std::optional<Header> header = find_header(sheet, context.fields, context.mapping, context.takes_any_table);
  return header ? std::optional(LayoutMaker(sheet, context, std::move(*header)).make()) : std::nullopt;
}

double distinct_share(const table::Sheet& sheet, const Layout& layout, const Column& column) {
  std::unordered_set<std::string_view> seen{""};
  for (const std::size_t row : layout.body) seen.insert(sheet.rows[row][column.source].text);
  return layout.body.empty() ? 1 : static_cast<double>(seen.size() - 1) / static_cast<double>(layout.body.size());
}

std::vector<std::string> describe(const Layout& layout) {
  std::vector<std::string> lines;
  std::string carried;
  for (const Column& column : layout.columns) {
    if (!column.carried()) {
      lines.push_back(fmt::format(
          "  {:24} is {}{}{}{}", in_quotes(column.header), full_name(column.meaning),
          remark_on(column.meaning, layout.style), column.values.empty() ? "" : ", by the mapping",
          column.meaning.passed_over.empty() ? "" : ", whatever " + in_quotes(column.meaning.passed_over) + " means"));
    } else if (!column.header.starts_with("column ")) {
      carried += (carried.empty() ? "" : ", ") + in_quotes(column.header);
    }
  }
  if (!carried.empty()) lines.push_back("  only carried along: " + carried);
  return lines;
}

}  // namespace rondo::io
