#include "io/sheets/workbook.hpp"

#include <fmt/core.h>

#include <map>
#include <unordered_set>

#include "io/cells/settings.hpp"
#include "io/sheets/grids.hpp"
#include "io/sheets/list.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

using table::Sheet;

enum class Part : std::uint8_t {
  distances,
  durations,
  demands,
  settings,
  vehicles,
  depots,
  facilities,
  supply_points,
  stations,
  customers
};

/// In the order of Part, which is also the order in which they are tried.
constexpr std::array<std::string_view, 10> part_words{
    "distance",
    "duration traveltime drivetime drivingtime timematrix times",
    "demand order",
    "setting parameter option config",
    "vehicle fleet vans trucks drivers",
    "depot warehouse",
    "facilit tipping",
    "supplypoint",
    "waitingstation",
    "customer client location site store stop address account outlet"};

bool has_coordinates(const Layout& layout) {
  return (layout.find("lat") && layout.find("lon")) || (layout.find("x") && layout.find("y")) ||
         layout.find("coordinates");
}

std::optional<Part> part_by_name(const Sheet& sheet) {
  const std::string name = squeeze(sheet.name);
  for (std::size_t index = 0; index < part_words.size(); ++index) {
    const auto part = static_cast<Part>(index);
    for (const std::string_view word : split(part_words[index], " ")) {
      if (name.find(word) == std::string::npos) continue;
      return part != Part::demands || is_by_date(sheet) ? std::optional(part) : std::nullopt;
    }
  }
  return std::nullopt;
}

class Assembler {
 public:
  Assembler(const table::Workbook& workbook, const Overrides& overrides) : workbook_(workbook), overrides_(overrides) {
    document_.json = {{"name", nullptr},         {"horizon", Json::object()}, {"travel", Json::object()},
                      {"depots", Json::array()}, {"vehicles", Json::array()}, {"customers", Json::array()}};
    document_.is_spreadsheet = true;
  }

  Document run() {
    sort_sheets();
    read_matrices();
    read_into("depots", Part::depots, depot_fields(), "depot ");
    read_into("facilities", Part::facilities, facility_fields(), "facility ");
    read_into("supply_points", Part::supply_points, supply_point_fields(), "supply point ");
    read_into("waiting_stations", Part::stations, depot_fields(), "station ");
    read_customers();
    read_into("vehicles", Part::vehicles, vehicle_fields(), "vehicle ");
    if (document_.json["vehicles"].empty()) document_.json["vehicles"].push_back({{"id", "vehicle"}});
    for_each_setting([&](const table::Cell& name, const table::Cell& value, const Locale& locale) {
      apply_setting(name.text, value, locale, Force::no, document_.json);
    });
    if (parts_.contains(Part::demands)) read_demands();
    complaints_.raise();
    return std::move(document_);
  }

 private:
  void sort_sheets() {
    std::vector<const Sheet*> unnamed;
    for (const Sheet& sheet : workbook_) {
      if (sheet.rows.empty()) continue;
      const std::optional<Part> part = workbook_.size() == 1 ? Part::customers : part_by_name(sheet);
      if (!part) {
        unnamed.push_back(&sheet);
      } else if (const auto [other, is_new] = parts_.emplace(*part, &sheet); !is_new) {
        refuse_twins(*other->second, sheet);
      }
    }
    const bool named_customers = parts_.contains(Part::customers);
    for (const Sheet* sheet : unnamed) {
      const std::optional<Layout> layout = named_customers ? std::nullopt : find_layout(*sheet, customer_fields());
      if (!layout || (!has_coordinates(*layout) && unnamed.size() > 1)) {
        document_.notes.push_back(fmt::format("sheet {} is not used", in_quotes(sheet->name)));
      } else if (const auto [other, is_new] = parts_.emplace(Part::customers, sheet); !is_new) {
        refuse_twins(*other->second, *sheet);
      }
    }
    if (parts_.contains(Part::customers)) return;
    throw InputError("", "no sheet lists customers; name one \"Customers\", with a row for each below a header");
  }

  [[noreturn]] static void refuse_twins(const Sheet& one, const Sheet& other) {
    throw InputError(
        "", fmt::format("the sheets {} and {} seem to hold the same part of the problem; rename, hide or remove one",
                        in_quotes(one.name), in_quotes(other.name)));
  }

  template <class Use>
  void for_each_setting(Use use) {
    if (!parts_.contains(Part::settings)) return;
    const Sheet& sheet = *parts_[Part::settings];
    const Locale locale = detect_locale(sheet);
    bool begun = false;
    for (const table::Row& row : sheet.rows) {
      const auto column =
          static_cast<std::size_t>(std::ranges::find_if_not(row.cells, &table::Cell::empty) - row.cells.begin());
      const bool is_heading = !begun && (row.filled() == 1 || squeeze(row[column + 1].text).starts_with("value"));
      if (is_heading || row[column].text.starts_with('#')) continue;
      begun = true;
      complaints_.guard([&] { use(row[column], row[column + 1], locale); },
                        [&] { return place_of(sheet, row, column + 1, row[column].text); });
    }
  }

  void read_matrices() {
    for (const auto& [part, key] : {std::pair(Part::distances, "distances"), std::pair(Part::durations, "durations")}) {
      if (!parts_.contains(part)) continue;
      const Sheet& sheet = *parts_[part];
      const Grid grid = read_grid(sheet, complaints_);
      if (matrix_ids_.empty()) document_.json["travel"]["ids"] = matrix_ids_ = grid.row_labels;
      document_.json["travel"][key] = matrix_json(grid, matrix_ids_, sheet, complaints_);
      document_.notes.push_back(
          fmt::format("sheet {}: {} between {} places", in_quotes(sheet.name), key, grid.row_labels.size()));
    }
  }

  /// Without an id column, the one that the matrix is labelled by serves.
  void take_ids_from_labels(const Sheet& sheet, Layout& layout) const {
    const std::unordered_set<std::string_view> labels(matrix_ids_.begin(), matrix_ids_.end());
    const auto matches = [&](std::size_t column) {
      return std::ranges::count_if(sheet.rows,
                                   [&](const table::Row& row) { return labels.contains(row[column].text); });
    };
    std::size_t best = layout.find("id").value_or(0);
    if (layout.find("id") && matches(best) > 0) return;
    for (std::size_t column = 0; column < layout.columns.size(); ++column)
      best = matches(column) > matches(best) ? column : best;
    if (matches(best) == 0) return;
    layout.assign(best, *recognise("id", customer_fields()));
  }

  std::vector<Record> read(Part part, std::span<const Field> fields, std::string_view prefix) {
    const Sheet& sheet = *parts_[part];
    const bool of_customers = part == Part::customers;
    const std::string place = sheet.name.empty() ? "" : "sheet " + in_quotes(sheet.name);
    std::optional<Layout> layout =
        find_layout(sheet, fields, of_customers ? std::span(overrides_.columns) : std::span<const std::string>());
    if (!layout) {
      throw InputError(
          place, place.empty() ? "the format is not recognised; give a JSON, Cordeau, Solomon or VRPLIB problem, or a "
                                 "list with headers such as Name, Latitude and Longitude (see --column)"
                               : "no row has a header that Rondo knows; see the template, or use --column");
    }
    if (part != Part::vehicles && !matrix_ids_.empty()) take_ids_from_labels(sheet, *layout);
    if (of_customers && matrix_ids_.empty() && !has_coordinates(*layout) && !layout->find("unlocated") &&
        layout->header_row + 1 < sheet.rows.size()) {
      throw InputError(
          place_of(sheet, sheet.rows[layout->header_row]),
          "the header has no latitude and longitude; add those columns, or name them with --column lat=HEADER "
          "--column lon=HEADER. Rondo does not look up addresses");
    }
    document_.notes.push_back(place.empty() ? "columns:" : fmt::format("columns of {}:", place));
    for (std::string& line : describe(*layout)) document_.notes.push_back(std::move(line));
    return read_list(sheet, *layout, prefix, document_, complaints_);
  }

  void read_into(const char* list, Part part, std::span<const Field> fields, std::string_view prefix) {
    if (!parts_.contains(part)) return;
    for (Record& record : read(part, fields, prefix)) add(list, std::move(record));
  }

  void read_customers() {
    std::string depot = parts_.contains(Part::depots) ? "" : "depot";
    for_each_setting([&](const table::Cell& name, const table::Cell& value, const Locale& /*locale*/) {
      if (squeeze(name.text) == "depot") depot = lowercase(value.text);
    });
    if (overrides_.shorthands.contains("depot")) depot = lowercase(overrides_.shorthands.at("depot"));
    std::size_t never = 0;
    for (Record& record : read(Part::customers, customer_fields(), "")) {
      const auto is_named = [&](const char* key) {
        return record.json.contains(key) && record.json[key].is_string() &&
               lowercase(record.json[key].get<std::string>()) == depot;
      };
      if (record.is_depot || (!depot.empty() && (is_named("id") || is_named("name")))) {
        Json site = Json::object();
        for (const char* key : {"id", "name", "lat", "lon", "x", "y", "meta"}) {
          if (record.json.contains(key)) site[key] = record.json[key];
        }
        document_.notes.push_back(fmt::format("  {} in {} is a depot", site["id"].dump(), record.origin));
        add("depots", {std::move(site), std::nullopt, true, record.origin});
      } else if (record.frequency && record.frequency->times == 0) {
        ++never;
      } else {
        if (record.frequency)
          document_.frequencies.emplace_back(record.json["id"].get<std::string>(), *record.frequency);
        add("customers", std::move(record));
      }
    }
    if (never > 0) document_.warnings.push_back(fmt::format("{} row(s) ask for no visits, and are skipped", never));
  }

  void read_demands() {
    const Sheet& sheet = *parts_[Part::demands];
    for (const char* name : {"start", "days"}) {
      const auto given = overrides_.shorthands.find(name);
      if (given == overrides_.shorthands.end()) continue;
      complaints_.guard([&] { apply_setting(name, given->second, {}, Force::yes, document_.json); },
                        [&] { return std::string("--") + name; });
    }
    document_.notes.push_back(fmt::format("sheet {}: a visit on each date that has a demand", in_quotes(sheet.name)));
    add_dated_demand(sheet, document_.json, complaints_);

    // Those without any demand go.
    Json customers = std::exchange(document_.json["customers"], Json::array());
    const auto origins = document_.origins;
    for (std::size_t index = 0; index < customers.size(); ++index) {
      if (customers[index].value("visits", Json()) == false) continue;
      add("customers",
          {std::move(customers[index]), std::nullopt, false, origins.at(fmt::format("customers[{}]", index))});
    }
  }

  void add(const char* list, Record record) {
    Json& items = document_.json[list];
    document_.origins[fmt::format("{}[{}]", list, items.size())] = std::move(record.origin);
    items.push_back(std::move(record.json));
  }

  const table::Workbook& workbook_;
  const Overrides& overrides_;
  Document document_;
  Complaints complaints_;
  std::map<Part, const Sheet*> parts_;
  std::vector<std::string> matrix_ids_;
};

}  // namespace

Document read_workbook(const table::Workbook& workbook, const Overrides& overrides) {
  return Assembler(workbook, overrides).run();
}

}  // namespace rondo::io
