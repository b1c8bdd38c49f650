#include "io/sheets/row.hpp"

#include <cmath>

#include "base/error.hpp"
#include "io/cells/hours.hpp"
#include "io/cells/quantities.hpp"

namespace rondo::io {

using table::Cell;

void RecordBuilder::add(const Cell& cell, const Meaning& meaning) {
  const ValueType type = meaning.field->type;
  if (says_nothing(cell, type)) return;
  if (cell.kind == Cell::Kind::broken && meaning.path.front() != "meta") {
    not_understood(cell.text, "a value, or have the spreadsheet program calculate this formula and save");
  }
  Json& json = record_.json;
  switch (type) {
    case ValueType::coordinates: {
      const std::optional<Point> point = parse_coordinates(cell.text);
      if (!point || std::abs(point->y) > 90 || std::abs(point->x) > 180) {
        not_understood(cell.text, "the latitude and then the longitude, such as 52.0907, 5.1214");
      }
      json.update({{"lat", point->y}, {"lon", point->x}});
      return;
    }
    case ValueType::hours:
      return add_hours(cell, meaning);
    case ValueType::weekday:
      return add_weekday(cell, meaning);
    case ValueType::opens:
    case ValueType::closes:
      span_ = span_.value_or(Window{});
      (type == ValueType::opens ? span_->from : span_->to) = read_clock(cell);
      span_is_shift_ = meaning.field->path.starts_with("shift");
      return;
    case ValueType::closed:
      if (parse_flag(cell.text) == false) return;
      (meaning.field->path == "closed" ? closed_ : json["days_off"]) = read_value(cell, meaning, locale_);
      return;
    case ValueType::frequency:
      record_.frequency = read_frequency(cell.text, meaning.unit);
      return;
    case ValueType::visit_days:
      visit_weekdays_ = parse_weekday_choices(cell.text);
      visit_days_ = selectors_json(read_selectors(cell.text, locale_));
      return;
    case ValueType::role:
      record_.is_depot =
          Scanner(cell.text).take({"depot", "warehouse", "distribution centre", "distribution center", "dc", "hub"});
      if (json["meta"].is_null() || json["meta"].is_object()) json["meta"][meaning.unit] = cell.text;
      return;
    default:
      Json value = read_value(cell, meaning, locale_);
      at_path(json, meaning.path) = std::move(value);
  }
}

void RecordBuilder::add_hours(const Cell& cell, const Meaning& meaning) {
  if (cell.text.starts_with(json_prefix)) {
    Json value = read_value(cell, meaning, locale_);
    at_path(record_.json, meaning.path) = std::move(value);
    return;
  }
  const Hours hours = read_hours(cell.text);
  at_path(record_.json, meaning.path) = windows_json(hours.usual);
  for (int weekday = 0; weekday < 7; ++weekday) {
    if (!hours.weekdays[weekday]) continue;
    if (meaning.path.size() > 1) not_understood(cell.text, "the hours of this one day");
    const std::array<std::string, 3> path{"by_day", std::string(weekday_keys[weekday]), "windows"};
    at_path(record_.json, path) = windows_json(*hours.weekdays[weekday]);
  }
}

void RecordBuilder::add_weekday(const Cell& cell, const Meaning& meaning) {
  const std::string key(meaning.field->path);
  if (const std::optional<bool> visited = parse_flag(cell.text)) {
    if (!*visited) return;
    visit_weekdays_.resize(1);
    visit_weekdays_.front().set(*parse_weekday(key));
    visit_days_.push_back(key);
    return;
  }
  const Hours hours = read_hours(cell.text);
  has_weekday_hours_ = has_weekday_hours_ || !hours.usual.empty();
  at_path(record_.json, std::array<std::string, 3>{"by_day", key, "windows"}) = windows_json(hours.usual);
}

void RecordBuilder::finish_hours() {
  Json& json = record_.json;
  if (span_) {
    const char* const key = span_is_shift_ ? "shift" : "windows";
    if (json.contains(key)) throw InputError("", "the hours are given twice, in one column and in two; keep one");
    // The same reading of an early end as in one cell.
    if (span_->to < span_->from)
      span_ = read_span(format_clock(span_->from.value()) + "-" + format_clock(span_->to.value()));
    json[key] = span_is_shift_ ? window_json(*span_) : Json::array({window_json(*span_)});
  }
  if (has_weekday_hours_ && !json.contains("windows")) json["windows"] = Json::array();
  for (const Json& day : closed_) {
    const std::array<std::string, 3> path{"by_day", day.is_string() ? day.get<std::string>() : day.dump(), "windows"};
    at_path(json, path) = Json::array();
  }
}

void RecordBuilder::finish_visits() {
  Json& json = record_.json;
  const auto has = [&](const char* key) { return json.contains("visits") && json["visits"].contains(key); };
  const bool has_rule = has("count") || has("every") || has("patterns");
  if (record_.frequency && has_rule) {
    throw InputError("", "both a frequency and a number or pattern of visits are given; keep one");
  }
  if (has("count") && json["visits"]["count"] == 0) record_.frequency = Frequency{0};
  if (visit_days_.is_null()) return;
  const std::optional<Frequency>& given = record_.frequency;
  const bool fills_them = given && visit_weekdays_.size() > 1 && given->days == Frequency::week &&
                          given->times == static_cast<double>(visit_weekdays_.front().count());
  if ((given || has_rule) && !fills_them) {
    json["visits"]["days"] = visit_days_;
  } else if (visit_weekdays_.empty()) {
    json["visits"]["patterns"] = Json::array({visit_days_});
  } else {
    record_.frequency = Frequency{.weekdays = visit_weekdays_};
  }
}

Record RecordBuilder::finish() {
  finish_hours();
  finish_visits();
  return std::move(record_);
}

}  // namespace rondo::io
