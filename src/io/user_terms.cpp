#include "io/user_terms.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/cells/fields.hpp"
#include "io/lists/complaints.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// Whether `part` is the path `whole`, or leads into it.
bool lies_in(std::string_view part, std::string_view whole) {
  return part.starts_with(whole) &&
         (part.size() == whole.size() || part[whole.size()] == '.' || part[whole.size()] == '[');
}

/// A place such as `vehicles[2].break.window`, taken apart.
struct FaultyValue {
  explicit FaultyValue(const InputError& error) : item(error.place().substr(0, error.place().find('.'))) {
    const std::size_t bracket = item.find('[');
    list = item.substr(0, bracket);
    if (bracket != std::string::npos) index = parse_number(item.substr(bracket + 1, item.size() - bracket - 2));
    field = error.place().substr(std::min(item.size() + 1, error.place().size()));
    const std::string& complaint = error.complaint();
    if (const std::size_t end = complaint.find("\" is missing"); complaint.starts_with('"') && end != std::string::npos)
      missing = complaint.substr(1, end - 1);
  }

  /// The path as a setting has it, with `id` for the step into the list.
  std::string path(std::string_view id = "*") const {
    return fmt::format("{}{}{}{}{}", list, index ? "." : "", index ? id : "", field.empty() ? "" : ".", field);
  }

  std::string item;
  std::string list;
  std::optional<double> index;
  std::string field;
  /// The key that the value lacks, if that is its fault.
  std::string missing;
};

/// Whether a column or a setting with this path supplied the value at `faulty`.
bool supplies(std::string_view path, std::string_view faulty) {
  // Columns for the two ends of a window have names of their own.
  if (path == "opens" || path == "closes") return lies_in(faulty, "windows") || faulty == path;
  if (path == "shift_start" || path == "shift_end") return lies_in(faulty, "shift");
  if (path == "visit_days") return lies_in(faulty, "visits.days") || lies_in(faulty, "visits.patterns");
  if (path == "frequency") return faulty == "visits.frequency" || faulty == "visits.every";
  if (path == "visits.next_due") return faulty == path || faulty == "visits.last_day" || faulty == "last_visit";
  if (path == "coordinates") return faulty == "lat" || faulty == "lon";
  if (path == "depot") return faulty == "depots.*.lat" || faulty == "depots.*.lon";
  // A fault of a whole list, or of a whole item, is not that of one of its fields.
  const bool is_whole =
      faulty.ends_with('*') || (path.find('*') != std::string_view::npos && faulty.find('*') == std::string_view::npos);
  return lies_in(faulty, path) || (!is_whole && lies_in(path, faulty));
}

std::optional<std::string> setting_path(std::string_view name) {
  const std::optional<Meaning> meaning = recognise(name, setting_fields());
  return meaning ? std::optional(meaning->dotted()) : std::nullopt;
}

/// The last `--set` that reaches the value.
const std::string* find_set_flag(const FaultyValue& value, const Json& problem, const Overrides& overrides) {
  std::string id = "*";
  if (value.index && problem.is_object() && problem.contains(value.list) && problem[value.list].is_array() &&
      *value.index >= 0 && *value.index < static_cast<double>(problem[value.list].size())) {
    const Json& item = problem[value.list][static_cast<std::size_t>(*value.index)];
    if (item.contains("id")) id = item["id"].is_string() ? item["id"].get<std::string>() : item["id"].dump();
  }
  const auto last = std::find_if(overrides.settings.rbegin(), overrides.settings.rend(), [&](std::string_view setting) {
    const std::string_view path = trim(setting.substr(0, setting.find('=')));
    return !path.empty() && (supplies(path, value.path()) || lies_in(value.path(id), path) ||
                             (!value.field.empty() && supplies(path, value.path(id))));
  });
  return last == overrides.settings.rend() ? nullptr : &*last;
}

std::optional<std::string> find_flag(const FaultyValue& value, const Overrides& overrides) {
  if (overrides.vehicles && value.path() == "vehicles.*.count") return "--vehicles";
  for (const auto& [name, text] : overrides.shorthands) {
    if (const auto path = setting_path(name); path && supplies(*path, value.path())) return "--" + name;
  }
  return std::nullopt;
}

/// `origin` names the row of the value's item.
std::optional<std::string> find_cell(const FaultyValue& value, const std::string& origin, const Document& document) {
  const auto columns = document.columns.find(value.list);
  if (columns == document.columns.end()) return std::nullopt;
  const auto column =
      std::ranges::find_if(columns->second, [&](const SourceColumn& one) { return supplies(one.path, value.field); });
  return column == columns->second.end() ? std::nullopt
                                         : std::optional(origin + ", " + place_of(column->index, column->header));
}

/// A setting's row starts with its name, and is no item of a list.
std::optional<std::string> find_setting_cell(const FaultyValue& value, const Document& document,
                                             const table::Workbook& sheets) {
  for (const table::Sheet& sheet : sheets) {
    for (const table::Row& row : sheet.rows) {
      const auto column =
          static_cast<std::size_t>(std::ranges::find_if_not(row.cells, &table::Cell::empty) - row.cells.begin());
      if (row.filled() > 3 || row[column + 1].empty()) continue;
      const std::optional<std::string> path = setting_path(row[column].text);
      if (!path || !supplies(*path, value.path())) continue;
      const std::string place = place_of(sheet, row);
      if (std::ranges::none_of(document.origins, [&](const auto& origin) { return origin.second == place; }))
        return place_of(sheet, row, column + 1, row[column].text);
    }
  }
  return std::nullopt;
}

/// A break has two parts, each with a flag, a setting and a column of its own.
std::string reword_complaint(const InputError& error, const FaultyValue& value, bool is_flag) {
  if (value.path() != "vehicles.*.break" || value.missing.empty()) return error.complaint();
  if (value.missing == "window") {
    return fmt::format("the break has no window in which to start; add {} 11:30-13:30",
                       is_flag ? "--break-window, such as" : "a break window, such as");
  }
  return fmt::format("the break has no length; add {} 30", is_flag ? "--break, such as" : "its minutes, such as");
}

}  // namespace

InputError in_user_terms(const InputError& error, const Document& document, const table::Workbook& sheets,
                         const Overrides& overrides) {
  if (error.place().empty()) return error;
  const FaultyValue value(error);
  const auto origin = document.origins.find(value.item);
  const bool has_origin = origin != document.origins.end();
  const std::string place = !has_origin           ? error.place()
                            : value.field.empty() ? origin->second
                                                  : origin->second + ": " + value.field;
  // Whoever uses --set thinks in paths, so the path stays.
  if (const std::string* setting = find_set_flag(value, document.json, overrides))
    return {place, fmt::format("{} (from --set {})", error.complaint(), in_quotes(*setting))};

  const std::optional<std::string> cell = has_origin ? find_cell(value, origin->second, document) : std::nullopt;
  // A flag overrules a vehicle's own value, but only fills the gaps of the customers.
  const bool keeps_own = value.list == "customers" && (cell || sheets.empty());
  if (const auto flag = find_flag(value, overrides); flag && !keeps_own)
    return {*flag, reword_complaint(error, value, true)};
  if (const auto source = cell ? cell : find_setting_cell(value, document, sheets))
    return {*source, reword_complaint(error, value, false)};
  return {place, error.complaint()};
}

}  // namespace rondo::io
