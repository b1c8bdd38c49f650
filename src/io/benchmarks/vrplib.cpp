// A TSPLIB or VRPLIB file as a problem: its depots and customers, and the parts that the other files here read.
#include <fmt/core.h>

#include "io/benchmarks/benchmarks.hpp"
#include "io/benchmarks/vrplib_fleet.hpp"
#include "io/benchmarks/vrplib_loads.hpp"
#include "io/benchmarks/vrplib_travel.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

class VrplibReader {
 public:
  VrplibReader(const VrplibFile& file, Document& document)
      : file_(file),
        document_(document),
        travel_(file),
        windows_(file.by_node("time_window_section", 2)),
        services_(file.by_node("service_time_section", 1)),
        prizes_(file.by_node("prize_section", 1)) {
    if (!file.has("pickup_and_delivery_section")) return;
    services_ = file.by_node("pickup_and_delivery_section", 6);
    if (file.type().ends_with("tw")) windows_ = services_;
    window_column_ = 2;
    service_column_ = 4;
  }

  void read() {
    require_sections();
    const std::map<int, Json> depots = read_depots();
    const VrplibFleet fleet = add_vrplib_fleet(file_, depots, document_);
    const VrplibLoads loads(file_, fleet.load_units, depots);
    std::vector<NodeSite> sites;
    for (int node = 0; node < file_.nodes(); ++node) {
      sites.push_back({std::to_string(node + 1), node});
      Json place = travel_.place(sites.back());
      if (depots.contains(node)) {
        loads.review_depot(node);
        review_depot(node);
        add_item(document_, "depots", std::move(place), loads.origin(node));
      } else {
        loads.describe(node, place);
        describe_customer(node, fleet, place);
        add_item(document_, "customers", std::move(place), loads.origin(node));
      }
    }
    for (const int node : fleet.reload_depots) {
      sites.push_back({reload_id(std::to_string(node + 1)), node});
      Json place = travel_.place(sites.back());
      if (!windows_.empty()) place["windows"] = Json::array({window(node)});
      add_item(document_, "facilities", std::move(place), loads.origin(node));
    }
    if (!file_.type().starts_with("vrpb")) {
      document_.json["travel"] = travel_.settings(sites);
      return;
    }
    // With backhauls, a route begins with its deliveries, and makes none after a pickup.
    document_.json["travel"] = travel_.settings(sites, [&](int from, int to) {
      if (depots.contains(to)) return true;
      if (depots.contains(from)) return loads.delivers(to) || !loads.collects(to);
      return !loads.collects(from) || loads.delivers(from) || !loads.delivers(to);
    });
  }

 private:
  /// A file that lacks what its type promises may be cut off.
  void require_sections() const {
    const std::string& type = file_.type();
    VrplibLoads::require_sections(file_);
    if (type.find("tw") != std::string::npos && windows_.empty()) file_.at("time_window_section");
    if (type.starts_with("pc")) file_.at("prize_section");
    if (type.starts_with("sd")) file_.at("vehicles_allowed_clients_section");
    if (type.starts_with("md")) file_.at("depot_section");
    if (type.starts_with("mt") && !file_.has("vehicles_reload_depot")) file_.at("vehicles_reload_depot_section");
  }

  Json window(int node) const {
    if (windows_.empty()) return nullptr;
    Json window = {windows_[node].json(window_column_, "the earliest time"),
                   windows_[node].json(window_column_ + 1, "the latest time")};
    if (window[1] < window[0]) windows_[node].fail("the window ends before it starts; swap the two");
    return window;
  }

  /// The window of each depot, by its node.
  std::map<int, Json> read_depots() const {
    if (!file_.has("depot_section")) return {{0, window(0)}};
    const VrplibFile::Entry& section = file_.at("depot_section");
    std::map<int, Json> depots;
    for (const Line& row : section.rows) {
      if (row.number(0, "the depot") == -1) continue;
      if (row.size() > 1 && row.number(1, "the depot") != -1)
        row.fail("has several numbers; write one depot on each line, as the number of its node");
      const int node = row.whole(0, "the depot", 1, file_.nodes()) - 1;
      depots[node] = window(node);
    }
    if (depots.empty()) section.head.fail("lists no depot; add the number of its node");
    return depots;
  }

  void review_depot(int node) const {
    for (const auto& [rows, column, what] :
         {std::tuple{&services_, service_column_, "service time"}, std::tuple{&prizes_, 1, "prize"}}) {
      if (!rows->empty() && (*rows)[node].size() > column && (*rows)[node].number(column, what) != 0)
        file_.warn((*rows)[node], fmt::format("node {} is a depot, so its {} is not used", node + 1, what));
    }
  }

  void describe_customer(int node, const VrplibFleet& fleet, Json& customer) const {
    if (!windows_.empty()) customer["windows"] = Json::array({window(node)});
    if (file_.has("service_time")) customer["service"] = file_.at("service_time").head.json(0, "SERVICE_TIME");
    if (!services_.empty() && (service_column_ == 1 || !customer.contains("service") ||
                               services_[node].number(service_column_, "the service time") != 0))
      customer["service"] = services_[node].json(service_column_, "the service time");
    // By custom a customer without a prize must be served.
    if (!prizes_.empty() && prizes_[node].number(1, "the prize") != 0)
      customer["penalty"] = prizes_[node].json(1, "the prize");
    if (!fleet.allowed.empty() && fleet.allowed[node].size() < document_.json["vehicles"].size())
      customer["vehicles"] = fleet.allowed[node];
  }

  const VrplibFile& file_;
  Document& document_;
  VrplibTravel travel_;
  std::vector<Line> windows_;
  std::vector<Line> services_;
  std::vector<Line> prizes_;
  int window_column_ = 1;
  int service_column_ = 1;
};

}  // namespace

Document read_vrplib(const Lines& lines) {
  Document document = blank_document("", 1);
  const VrplibFile file(lines, document.warnings);
  if (file.has("name")) document.json["name"] = file.at("name").head.text();
  VrplibReader(file, document).read();
  return document;
}

}  // namespace rondo::io
