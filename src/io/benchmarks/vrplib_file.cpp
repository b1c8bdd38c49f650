#include "io/benchmarks/vrplib_file.hpp"

#include <fmt/format.h>

#include <set>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "io/benchmarks/benchmarks.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// These describe the file or its drawing, and cannot change a plan.
const std::set<std::string_view> remark_keys{
    "name", "comment", "best_known", "node_coord_type", "display_data_type", "display_data_section"};

const std::set<std::string_view> problem_keys{"type",
                                              "dimension",
                                              "vehicles",
                                              "distance",
                                              "service_time",
                                              "edge_weight_type",
                                              "edge_weight_format",
                                              "edge_weight_section",
                                              "node_coord_section",
                                              "demand_section",
                                              "linehaul_section",
                                              "backhaul_section",
                                              "pickup_section",
                                              "pickup_and_delivery_section",
                                              "depot_section",
                                              "time_window_section",
                                              "service_time_section",
                                              "prize_section",
                                              "vehicles_allowed_clients_section"};

/// Each is one value for all vehicles or, with "_section" after it, a row for each.
const std::set<std::string_view> fleet_keys{"capacity",
                                            "vehicles_depot",
                                            "vehicles_fixed_cost",
                                            "vehicles_unit_distance_cost",
                                            "vehicles_max_distance",
                                            "vehicles_max_duration",
                                            "vehicles_reload_depot",
                                            "vehicles_max_reloads"};

/// Keys and types, with what the model would need for them.
const std::map<std::string_view, std::string_view> unsupported_features{
    {"release_time_section", "release times"},
    {"mutually_exclusive_group_section", "groups of which one customer is visited"},
    {"gvrp_set_section", "groups of which one customer is visited"},
    {"fixed_edges_section", "edges that a tour must use"},
    {"edge_data_format", "graphs given by their edges"},
    {"edge_data_section", "graphs given by their edges"},
    {"pdptw", "shipments"},
    {"pdtsp", "shipments"},
    {"gvrp", "groups of which one customer is visited"},
    {"sop", "an order between customers"},
    {"hcp", "graphs given by their edges"}};

const std::vector<std::string_view> problem_types{
    "tsp",     "atsp",  "tsptw",   "vrp",      "cvrp",  "acvrp",   "dcvrp",   "ovrp",     "vrptw",
    "cvrptw",  "hfvrp", "hvrp",    "hfvrptw",  "mdvrp", "mdvrptw", "sdvrptw", "pcvrp",    "pccvrp",
    "pcvrptw", "mtvrp", "mtvrptw", "mtvrptwr", "vrpb",  "vrpbtw",  "vrpspd",  "vrpspdtw", "vrpmpd"};

bool is_known_key(std::string_view key) {
  constexpr std::string_view suffix = "_section";
  if (remark_keys.contains(key) || problem_keys.contains(key)) return true;
  if (key.ends_with(suffix) && unsupported_features.contains(key)) return true;
  return fleet_keys.contains(key.ends_with(suffix) ? key.substr(0, key.size() - suffix.size()) : key);
}

[[noreturn]] void refuse_feature(const Line& line, std::string_view written, std::string_view feature) {
  line.fail(fmt::format("{} is not supported, since Rondo does not plan {}; give a problem without them",
                        uppercase(written), feature));
}

bool holds_only_zeros(const VrplibFile::Entry& section) {
  return !section.rows.empty() && std::ranges::all_of(section.rows, [](const Line& row) {
    for (int column = 1; column < row.size(); ++column) {
      if (row.number(column, "the value") != 0) return false;
    }
    return row.size() > 1;
  });
}

}  // namespace

std::string vrplib_key(const Line& line) { return lowercase(trim(line.text().substr(0, line.text().find(':')))); }

bool is_vrplib(const Lines& lines) {
  int index = 0;
  while (index + 1 < lines.size() && lines.at(index).is_comment()) ++index;
  const Line first = lines.at(index);
  return first.text().find(':') != std::string_view::npos && is_known_key(vrplib_key(first));
}

VrplibFile::VrplibFile(const Lines& lines, std::vector<std::string>& warnings) : warnings_(warnings) {
  Entry* section = nullptr;
  for (int index = 0; index < lines.size(); ++index) {
    const Line line = lines.at(index);
    if (line.is_comment()) continue;
    if (line.starts_with_number()) {
      if (section == nullptr) line.fail("numbers stand outside any section; add its heading");
      section->rows.push_back(line);
      continue;
    }
    const std::string key = vrplib_key(line);
    if (key == "eof") {
      if (index + 1 < lines.size()) warn(lines.at(index + 1), "what follows EOF is not read");
      break;
    }
    if (key == "tour_section") line.fail("this is a plan; give the problem first, and then the plan");
    if (!is_known_key(key)) {
      if (unsupported_features.contains(key)) refuse_feature(line, key, unsupported_features.at(key));
      line.fail(fmt::format("{} is not supported; remove it, or use a JSON problem", in_quotes(line.text())));
    }
    const auto [entry, is_new] = entries_.emplace(key, Entry{line.after(':'), {}});
    if (!is_new && key != "comment") line.fail(fmt::format("{} stands twice; keep one", in_quotes(key)));
    section = key.ends_with("_section") ? &entry->second : nullptr;
  }
  nodes_ = at("dimension").head.whole(0, "DIMENSION", 1, limits::customers);
  refuse_unsupported();
  if (has("type")) read_type();
}

void VrplibFile::refuse_unsupported() const {
  for (const auto& [key, entry] : entries_) {
    if (unsupported_features.contains(key) && !holds_only_zeros(entry))
      refuse_feature(entry.head, key, unsupported_features.at(key));
  }
}

void VrplibFile::read_type() {
  const Line& line = at("type").head;
  // Some of TSPLIB's files name their author after the type.
  type_ = replace_all(lowercase(line.text().substr(0, line.text().find_first_of(" \t"))), "-", "");
  if (unsupported_features.contains(type_)) refuse_feature(line, "type " + type_, unsupported_features.at(type_));
  if (std::ranges::find(problem_types, type_) == problem_types.end()) one_of("type", problem_types);
}

const VrplibFile::Entry& VrplibFile::at(const std::string& key) const {
  if (!has(key))
    throw InputError("", fmt::format("{} is missing; add it, or check that the file is whole", uppercase(key)));
  return entries_.at(key);
}

std::string VrplibFile::one_of(const std::string& key, const std::vector<std::string_view>& choices) const {
  const Line& line = at(key).head;
  std::string value = lowercase(line.text());
  if (std::ranges::find(choices, value) != choices.end()) return value;
  line.fail(fmt::format("{} {} is not supported; use {}", uppercase(key), in_quotes(line.text()),
                        uppercase(fmt::format("{}", fmt::join(choices, ", ")))));
}

std::vector<Line> VrplibFile::numbered(const std::string& key, int count, std::string_view counter, int width) const {
  if (!has(key)) return {};
  const Entry& section = at(key);
  if (std::ssize(section.rows) != count) {
    section.head.fail(fmt::format("{} has {} rows, but {} is {}; the file may be cut off", uppercase(key),
                                  section.rows.size(), counter, count));
  }
  std::vector<Line> rows = section.rows;
  std::vector<bool> seen(count);
  for (const Line& row : section.rows) {
    const int index = row.whole(0, "the row's number", 1, count) - 1;
    if (seen[index]) row.fail(fmt::format("duplicate number {}; give each row its own", index + 1));
    seen[index] = true;
    rows[index] = row;
  }
  const auto wide = std::ranges::find_if(rows, [&](const Line& row) { return row.size() - 1 > width; });
  if (wide != rows.end())
    warn(*wide, fmt::format("only the first {} columns of {} are used", width + 1, uppercase(key)));
  return rows;
}

void VrplibFile::warn(const Line& line, std::string_view text) const {
  warnings_.push_back(fmt::format("{}: {}", line.place(), text));
}

}  // namespace rondo::io
