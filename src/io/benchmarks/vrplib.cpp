// The VRPLIB format: "KEY : value" lines, then sections with a row for each node.
#include <fmt/format.h>

#include <map>
#include <set>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "io/benchmarks/benchmarks.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

const std::set<std::string_view> known_keys{"name",
                                            "comment",
                                            "type",
                                            "dimension",
                                            "capacity",
                                            "vehicles",
                                            "service_time",
                                            "distance",
                                            "edge_weight_type",
                                            "edge_weight_format",
                                            "node_coord_type",
                                            "display_data_type",
                                            "node_coord_section",
                                            "demand_section",
                                            "depot_section",
                                            "time_window_section",
                                            "service_time_section",
                                            "edge_weight_section",
                                            "display_data_section"};

std::string key_of(const Line& line) { return lowercase(trim(line.text().substr(0, line.text().find(':')))); }

/// A key's value, or a section's heading and rows.
struct Entry {
  Line head;
  std::vector<Line> rows;
};

class VrplibReader {
 public:
  explicit VrplibReader(const Lines& lines) {
    Entry* section = nullptr;
    for (int index = 0; index < lines.size(); ++index) {
      const Line line = lines.at(index);
      if (line.starts_with_number()) {
        if (section == nullptr) line.fail("numbers stand outside any section; add its heading");
        section->rows.push_back(line);
        continue;
      }
      const std::string key = key_of(line);
      if (key == "eof") break;
      if (!known_keys.contains(key))
        line.fail(fmt::format("{} is not supported; remove it, or use a JSON problem", in_quotes(line.text())));
      const auto [entry, is_new] = entries_.emplace(key, Entry{line.after(':'), {}});
      if (!is_new && key != "comment") line.fail(fmt::format("{} stands twice; keep one", in_quotes(key)));
      section = key.ends_with("_section") ? &entry->second : nullptr;
    }
  }

  Document read() {
    nodes_ = require("dimension").head.whole(0, "DIMENSION", 1, limits::customers);
    if (has("type")) one_of("type", {"cvrp", "vrptw", "cvrptw", "dcvrp", "acvrp"});
    Document document = blank_document(has("name") ? require("name").head.text() : "", 1);
    const bool is_explicit = one_of("edge_weight_type", {"euc_2d", "explicit"}) == "explicit";
    const std::vector<Line> demands = by_node("demand_section", true);
    const std::vector<Line> points = by_node("node_coord_section", !is_explicit);
    const std::vector<Line> windows = by_node("time_window_section", has("type") && value("type").ends_with("tw"));
    const std::vector<Line> services = by_node("service_time_section", false);
    document.json["travel"] = is_explicit       ? read_matrix()
                              : windows.empty() ? Json{{"rounding", "nearest"}}
                                                : Json{{"rounding", "floor"}, {"decimals", 1}};
    const int depot = read_depot();
    Json vehicle = read_vehicle();
    for (int node = 0; node < nodes_; ++node) {
      Json place = {{"id", std::to_string(node + 1)}};
      if (!points.empty()) place.update({{"x", points[node].json(1, "x")}, {"y", points[node].json(2, "y")}});
      const Json window =
          windows.empty() ? Json()
                          : Json{windows[node].json(1, "the earliest time"), windows[node].json(2, "the latest time")};
      if (!window.is_null() && window[1] < window[0])
        windows[node].fail("the window ends before it starts; swap the two");
      if (node == depot) {
        if (!window.is_null()) vehicle["shift"] = window;
        add_item(document, "depots", std::move(place), points.empty() ? demands[node] : points[node]);
        continue;
      }
      place["demand"] = demands[node].json(1, "the demand");
      if (!window.is_null()) place["windows"] = Json::array({window});
      if (has("service_time")) place["service"] = require("service_time").head.json(0, "SERVICE_TIME");
      if (!services.empty()) place["service"] = services[node].json(1, "the service time");
      add_item(document, "customers", std::move(place), demands[node]);
    }
    add_item(document, "vehicles", std::move(vehicle), require("capacity").head);
    return document;
  }

 private:
  bool has(const std::string& key) const { return entries_.contains(key); }

  const Entry& require(const std::string& key) const {
    if (!has(key))
      throw InputError("", fmt::format("{} is missing; add it, or check that the file is whole", uppercase(key)));
    return entries_.at(key);
  }

  std::string value(const std::string& key) const { return lowercase(require(key).head.text()); }

  std::string one_of(const std::string& key, std::initializer_list<std::string_view> choices) const {
    if (std::ranges::find(choices, value(key)) != choices.end()) return value(key);
    require(key).head.fail(fmt::format("{} {} is not supported; use {}", uppercase(key),
                                       in_quotes(require(key).head.text()),
                                       uppercase(fmt::format("{}", fmt::join(choices, ", ")))));
  }

  /// A section's rows in the order of the nodes; none if it is absent.
  std::vector<Line> by_node(const std::string& key, bool needed) const {
    if (!needed && !has(key)) return {};
    const Entry& section = require(key);
    if (std::ssize(section.rows) != nodes_) {
      section.head.fail(fmt::format("{} has {} rows, but DIMENSION is {}; the file may be cut off", uppercase(key),
                                    section.rows.size(), nodes_));
    }
    std::vector<Line> rows = section.rows;
    std::vector<bool> seen(nodes_);
    for (const Line& row : section.rows) {
      const int node = row.whole(0, "the node's number", 1, nodes_) - 1;
      if (seen[node]) row.fail(fmt::format("duplicate node {}; give each its own number", node + 1));
      seen[node] = true;
      rows[node] = row;
    }
    return rows;
  }

  int read_depot() const {
    if (!has("depot_section")) return 0;
    const Entry& section = require("depot_section");
    const auto depots =
        std::ranges::count_if(section.rows, [](const Line& row) { return row.number(0, "the depot") != -1; });
    if (depots != 1) section.head.fail(fmt::format("lists {} depots; give one, or use a JSON problem", depots));
    return section.rows.front().whole(0, "the depot", 1, nodes_) - 1;
  }

  Json read_vehicle() const {
    // One vehicle for each customer is as good as no limit.
    const int count =
        has("vehicles") ? require("vehicles").head.whole(0, "VEHICLES", 1, limits::vehicles) : std::max(1, nodes_ - 1);
    Json vehicle = {{"id", "vehicle"}, {"count", count}, {"capacity", require("capacity").head.json(0, "CAPACITY")}};
    // By custom this limit counts service times too.
    if (has("distance")) vehicle["max_duration"] = require("distance").head.json(0, "DISTANCE");
    return vehicle;
  }

  Json read_matrix() const {
    const std::string format =
        one_of("edge_weight_format", {"full_matrix", "lower_row", "lower_diag_row", "upper_row", "upper_diag_row"});
    const Entry& section = require("edge_weight_section");
    std::vector<double> weights;
    for (const Line& row : section.rows) {
      for (int column = 0; column < row.size(); ++column) weights.push_back(row.number(column, "an edge weight"));
    }
    const bool full = format == "full_matrix";
    const bool diagonal = format.find("diag") != std::string::npos;
    const std::size_t side = nodes_;
    const std::size_t wanted = full ? side * side : side * (diagonal ? side + 1 : side - 1) / 2;
    if (weights.size() != wanted)
      section.head.fail(fmt::format("has {} weights; DIMENSION {} needs {}", weights.size(), side, wanted));

    Json travel = {{"metric", "matrix"}, {"ids", Json::array()}, {"distances", Json(side, Json(side, Json(0)))}};
    Json& cells = travel["distances"];
    auto weight = weights.begin();
    for (std::size_t from = 0; from < side; ++from) {
      travel["ids"].push_back(std::to_string(from + 1));
      for (std::size_t to = 0; to < side; ++to) {
        if (!full && (to == from ? !diagonal : (to < from) != format.starts_with("lower"))) continue;
        cells[from][to] = json_number(*weight++);
        if (!full) cells[to][from] = cells[from][to];
      }
    }
    return travel;
  }

  std::map<std::string, Entry> entries_;
  int nodes_ = 0;
};

}  // namespace

bool is_vrplib(const Lines& lines) {
  const Line first = lines.at(0);
  return first.text().find(':') != std::string_view::npos && known_keys.contains(key_of(first));
}

Document read_vrplib(const Lines& lines) { return VrplibReader(lines).read(); }

}  // namespace rondo::io
