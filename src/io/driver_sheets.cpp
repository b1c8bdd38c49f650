#include "io/driver_sheets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <set>

#include "base/error.hpp"
#include "io/cells/fields.hpp"
#include "model/checksum.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// A row below a header. Its cells are asked for by their headers, in lower case and without blanks.
class SheetRow {
 public:
  using Columns = std::map<std::string, std::size_t, std::less<>>;

  SheetRow(const table::Sheet& sheet, const table::Row& row, std::shared_ptr<const Columns> columns)
      : sheet_(&sheet), row_(&row), columns_(std::move(columns)) {}

  const table::Sheet& sheet() const { return *sheet_; }
  std::string kind() const { return lowercase(text("kind")); }

  std::string text(std::string_view header) const {
    const auto column = columns_->find(header);
    return column == columns_->end() ? "" : std::string(table::strip((*row_)[column->second].text));
  }

  std::string place() const {
    return fmt::format("{}row {}", sheet_->name.empty() ? "" : sheet_->name + ", ", row_->number);
  }

  [[noreturn]] void fail(std::string complaint) const { throw InputError(place(), std::move(complaint)); }

  /// The day whose number is in that column, if the number lies in this range.
  std::optional<Day> day(std::string_view header, int least = 1, int most = limits::days) const {
    const std::optional<double> number = parse_number(replace_all(text(header), ",", "."));
    if (!number || *number < least || *number > most || *number != std::floor(*number)) return std::nullopt;
    return static_cast<Day>(*number) - 1;
  }

 private:
  const table::Sheet* sheet_;
  const table::Row* row_;
  std::shared_ptr<const Columns> columns_;
};

std::vector<SheetRow> rows_below_headers(const table::Workbook& workbook) {
  std::vector<SheetRow> rows;
  bool has_header = false;
  for (const table::Sheet& sheet : workbook) {
    std::shared_ptr<const SheetRow::Columns> header;
    for (const table::Row& row : sheet.rows) {
      SheetRow::Columns columns;
      for (std::size_t column = 0; column < row.cells.size(); ++column)
        columns.emplace(squeeze(row[column].text), column);
      if (columns.contains("id") && (columns.contains("day") || columns.contains("date"))) {
        header = std::make_shared<const SheetRow::Columns>(std::move(columns));
        has_header = true;
      } else if (header && row.filled() > 0) {
        rows.emplace_back(sheet, row, header);
      }
    }
  }
  if (!has_header)
    throw InputError("", "has no columns Day and ID; give a plan in JSON, or the .xlsx or .csv report of one");
  return rows;
}

/// Whether a row of this kind says something about the plan, and is no part of a route.
bool is_remark(std::string_view kind) {
  return kind == "unserved" || kind == "past" || kind == "frozen" || kind == "checksum" ||
         std::ranges::count(exception_kind_names, kind) > 0;
}

/// The date of day 1. Rows with both a day and a date vote on it, so that the odd one out gets the complaint. Sheets
/// with dates alone count from the problem's start, unless they reach back before it.
std::optional<Date> first_date_of(std::span<const SheetRow> rows, std::optional<Date> problem_start) {
  std::map<Date, int> votes;
  std::optional<Date> earliest;
  bool has_numbers = false;
  for (const SheetRow& row : rows) {
    if (is_remark(row.kind())) continue;
    const std::optional<Date> date = parse_date(row.text("date"));
    const std::optional<Day> day = row.day("day");
    if (date && day) ++votes[*date - std::chrono::days(*day)];
    if (date) earliest = std::min(*date, earliest.value_or(*date));
    has_numbers = has_numbers || day;
  }
  const auto support = [&](const auto& vote) { return std::pair(vote.second, vote.first == problem_start); };
  if (!votes.empty()) return std::ranges::max_element(votes, {}, support)->first;
  if (!earliest || !problem_start) return std::nullopt;
  return has_numbers ? problem_start : std::min(*earliest, *problem_start);
}

class SheetReader {
 public:
  SheetReader(const Problem& problem, std::vector<std::string>& warnings) : problem_(problem), warnings_(warnings) {}

  Plan read(std::span<const SheetRow> rows) {
    plan_.problem = problem_.name();
    plan_.is_costed = false;
    plan_.start = first_date_of(rows, problem_.horizon().start);
    const table::Sheet* sheet = nullptr;
    for (const SheetRow& row : rows) {
      if (std::exchange(sheet, &row.sheet()) != &row.sheet()) {
        day_.reset();
        vehicle_ = problem_.find_vehicle(sheet->name) ? sheet->name : "";
      }
      if (is_remark(row.kind())) {
        read_remark(row);
      } else {
        read_stop(row);
      }
    }
    for (auto& [key, stops] : routes_)
      plan_.routes.push_back({key.first, key.second, {}, {}, {}, std::move(stops), false});
    if (checksum_ == checksum(plan_.routes, exceptions_)) plan_.exceptions = std::move(exceptions_);
    return std::move(plan_);
  }

 private:
  /// An apostrophe in front keeps a spreadsheet program from running the text.
  std::string id_in(const SheetRow& row, StopKind kind = StopKind::customer) const {
    const std::string id = row.text("id");
    return id.starts_with('\'') && !problem_.find(kind, id) ? id.substr(1) : id;
  }

  std::string vehicle_in(const SheetRow& row) const {
    const std::string name = row.text("vehicle");
    return name.starts_with('\'') && !problem_.find_vehicle(name) ? name.substr(1) : name;
  }

  /// A blank day is that of the row above.
  void read_day(const SheetRow& row) {
    const std::string written = row.text("date");
    const std::optional<Date> date = parse_date(written);
    std::optional<Day> by_date;
    if (date && plan_.start) by_date = static_cast<Day>((*date - *plan_.start).count());
    if (row.text("day").empty()) {
      if (!written.empty() && !by_date)
        row.fail(fmt::format("cannot tell the day of {}; write its number under Day", in_quotes(written)));
      day_ = by_date ? by_date : day_;
      return;
    }
    day_ = row.day("day");
    if (!day_) row.fail(fmt::format("the day is {}; write its number, from 1", in_quotes(row.text("day"))));
    if (by_date && by_date != day_)
      row.fail(fmt::format("day {} is not {}; change both, or clear one", *day_ + 1, written));
  }

  /// A blank vehicle is that of the row above.
  void read_vehicle(const SheetRow& row) {
    std::string name = vehicle_in(row);
    if (name.empty()) return;
    if (problem_.find_vehicle(row.sheet().name) && name != row.sheet().name) {
      warnings_.push_back(
          fmt::format("{}: the stop goes to {}, as its Vehicle says, and not to this sheet's", row.place(), name));
    }
    vehicle_ = std::move(name);
  }

  /// A reason may follow the answer, as in "no: closed". A tick, a time or nothing means that the visit was made.
  bool was_missed(const SheetRow& row) {
    static constexpr auto noes = std::to_array<std::string_view>({"no", "n", "missed", "not done", "false", "0"});
    static constexpr auto ticks =
        std::to_array<std::string_view>({"yes", "y", "done", "ok", "true", "x", "v", "\u2713", "\u2714"});
    const std::string text = lowercase(row.text("done"));
    const std::string_view answer = trim(std::string_view(text).substr(0, text.find_first_of(",;:.!(-")));
    if (std::ranges::count(noes, answer) > 0 && (answer != "0" || text == "0")) return true;
    const bool is_clear = text.empty() || is_digit(text.front()) || std::ranges::count(ticks, answer) > 0;
    if (!is_clear && unclear_answers_.insert(text).second) {
      warnings_.push_back(fmt::format(R"({}: {} under Done counts as a visit that was made; write "no" if it was not)",
                                      row.place(), in_quotes(row.text("done"))));
    }
    return false;
  }

  void read_stop(const SheetRow& row) {
    read_day(row);
    read_vehicle(row);
    const std::string word = row.kind();
    if (word == "start" || word == "end" || word == "break") return;
    const auto* const known = std::ranges::find(stop_kind_names, word.empty() ? "customer" : word);
    if (known == stop_kind_names.end())
      row.fail(fmt::format("the kind is {}; write customer, reload, supply or wait, or nothing", in_quotes(word)));
    const auto kind = static_cast<StopKind>(known - stop_kind_names.begin());
    std::string id = id_in(row, kind);
    if (id.empty() || !day_ || vehicle_.empty())
      row.fail(fmt::format("has no {}; fill it in, or delete the row", id.empty() ? "ID" : !day_ ? "day" : "vehicle"));
    if (kind == StopKind::customer && was_missed(row)) plan_.missed.push_back({id, *day_});
    routes_[{*day_, vehicle_}].push_back({std::move(id), {}, {}, {}, kind});
  }

  void read_past(const SheetRow& row) {
    const std::optional<Day> due = row.day("dueday", -limits::plan_days_back, 0);
    const std::optional<Day> day = row.day("day", -limits::plan_days_back, 0);
    if (!due || (!day && !row.text("day").empty()) || row.text("id").empty())
      row.fail(
          "a past visit needs an ID, and numbers of 0 or less under Day and Due day; correct it, or delete the row");
    plan_.past.push_back({id_in(row), *due, day, vehicle_in(row)});
  }

  void read_remark(const SheetRow& row) {
    const std::string kind = row.kind();
    if (kind == "checksum") checksum_ = row.text("id");
    if (kind == "past") read_past(row);
    if (kind == "frozen") {
      const std::optional<Day> last = row.day("day");
      if (!last) row.fail("the last frozen day has no number under Day; write it, from 1, or delete the row");
      plan_.frozen_days = *last + 1;
    }
    const auto* const known = std::ranges::find(exception_kind_names, kind);
    if (known == exception_kind_names.end()) return;
    // Whatever is wrong with this row shows in the checksum.
    std::string detail = row.text("exception");
    if (detail.starts_with('\'')) detail.erase(0, 1);
    exceptions_.push_back({id_in(row), static_cast<ExceptionKind>(known - exception_kind_names.begin()),
                           row.day("dueday", -limits::plan_days_back).value_or(0), row.day("day"), std::move(detail)});
  }

  const Problem& problem_;
  std::vector<std::string>& warnings_;
  Plan plan_;
  std::map<std::pair<Day, std::string>, std::vector<PlannedStop>> routes_;
  std::vector<Exception> exceptions_;
  std::string checksum_;
  std::set<std::string> unclear_answers_;
  std::optional<Day> day_;
  std::string vehicle_;
};

}  // namespace

Plan read_driver_sheets(const table::Workbook& workbook, const Problem& problem, std::vector<std::string>& warnings) {
  return SheetReader(problem, warnings).read(rows_below_headers(workbook));
}

}  // namespace rondo::io
