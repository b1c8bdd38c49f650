#include "io/benchmarks/vrplib_fleet.hpp"

#include <fmt/core.h>

#include <limits>
#include <optional>

#include "base/limits.hpp"
#include "base/units.hpp"
#include "io/benchmarks/benchmarks.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr int any_width = std::numeric_limits<int>::max();

/// A property that a key gives for all vehicles, or a section for each.
class VehicleColumn {
 public:
  VehicleColumn(const VrplibFile& file, const std::string& key, int vehicles, int width = 1)
      : name_(uppercase(key)), rows_(file.numbered(key + "_section", vehicles, "VEHICLES", width)) {
    if (!file.has(key)) return;
    if (!rows_.empty()) file.at(key).head.fail(fmt::format("{0} and {0}_SECTION exclude each other; keep one", name_));
    rows_.push_back(file.at(key).head);
    first_ = 0;
  }

  bool given() const { return !rows_.empty(); }
  const Line& line(int vehicle) const { return rows_[first_ == 0 ? 0 : vehicle]; }
  int width(int vehicle) const { return given() ? line(vehicle).size() - first_ : 0; }
  double number(int vehicle, int index = 0) const { return line(vehicle).number(first_ + index, name_); }
  int whole(int vehicle, int index, int least, int most) const {
    return line(vehicle).whole(first_ + index, name_, least, most);
  }

 private:
  std::string name_;
  std::vector<Line> rows_;
  /// The column of the first value. In a section, the vehicle's number comes before it.
  int first_ = 1;
};

/// How many vehicles the file has, if it says so at all.
std::optional<int> stated_vehicles(const VrplibFile& file) {
  if (file.has("vehicles")) return file.at("vehicles").head.whole(0, "VEHICLES", 1, limits::vehicles);
  for (const char* key : {"capacity_section", "vehicles_depot_section"}) {
    if (file.has(key) && !file.at(key).rows.empty()) return static_cast<int>(file.at(key).rows.size());
  }
  return file.is_tour() ? std::optional(1) : std::nullopt;
}

class FleetReader {
 public:
  FleetReader(const VrplibFile& file, const std::map<int, Json>& shifts)
      : file_(file),
        shifts_(shifts),
        customers_(file.nodes() - static_cast<int>(shifts.size())),
        // One vehicle for each customer is as good as no limit.
        count_(stated_vehicles(file).value_or(std::max(1, customers_))),
        capacity_(file, "capacity", count_, any_width),
        depot_(file, "vehicles_depot", count_),
        fixed_cost_(file, "vehicles_fixed_cost", count_),
        unit_cost_(file, "vehicles_unit_distance_cost", count_),
        max_distance_(file, "vehicles_max_distance", count_),
        max_duration_(file, "vehicles_max_duration", count_),
        reloads_(file, "vehicles_reload_depot", count_, any_width),
        max_reloads_(file, "vehicles_max_reloads", count_),
        clients_(file, "vehicles_allowed_clients", count_, any_width) {}

  VrplibFleet read(Document& document) {
    if (!capacity_.given() && (!file_.is_tour() || file_.has("demand_section"))) file_.at("capacity");
    if (file_.has("capacity_section")) fleet_.load_units = std::max(1, capacity_.width(0));
    if (fleet_.load_units > limits::load_units)
      capacity_.line(0).fail(fmt::format("has too many amounts; the limit is {}", limits::load_units));
    if (file_.has("capacity") && capacity_.width(0) > 1)
      file_.warn(capacity_.line(0),
                 "only the first value of CAPACITY is used; for several units, write CAPACITY_SECTION");
    if (costs_are_percentages()) {
      cost_unit_ = 100;
      document.notes.emplace_back(
          "The vehicles' costs are read as hundredths, as the published mixed fleets have them.");
    }
    const bool at_every_depot = !depot_.given() && !reloads_.given() && !stated_vehicles(file_);
    for (const auto& [depot, shift] : shifts_) {
      for (int vehicle = 0; vehicle < count_; ++vehicle) {
        add(vehicle, depot_.given() ? depot_at(depot_, vehicle, 0) : depot);
      }
      if (!at_every_depot) break;
    }
    if (shifts_.size() > 1 && !depot_.given() && !at_every_depot) {
      file_.warn(file_.at("depot_section").head,
                 "all vehicles start at the first of these depots; to place them, add VEHICLES_DEPOT_SECTION");
    }
    write(document);
    return std::move(fleet_);
  }

 private:
  /// Neighbouring vehicles that are alike.
  struct Run {
    Json terms;
    std::set<int> clients;
    int first = 0;
    int count = 1;
  };

  /// The published mixed fleets have whole numbers for costs, and their middle vehicle costs 100 for a unit of
  /// distance.
  bool costs_are_percentages() const {
    if (file_.type() != "hfvrp" || !unit_cost_.given() || file_.has("prize_section")) return false;
    for (int vehicle = 0; vehicle < count_; ++vehicle) {
      if (unit_cost_.number(vehicle) == 100) return true;
    }
    return false;
  }

  int depot_at(const VehicleColumn& column, int vehicle, int index) const {
    const int node = column.whole(vehicle, index, 1, file_.nodes()) - 1;
    if (!shifts_.contains(node))
      column.line(vehicle).fail(fmt::format("node {} is not a depot; add it to DEPOT_SECTION", node + 1));
    return node;
  }

  void add(int vehicle, int depot) {
    Run run{terms_of(vehicle, depot), {}, vehicle};
    for (int index = 0; index < clients_.width(vehicle); ++index)
      run.clients.insert(clients_.whole(vehicle, index, 1, file_.nodes()) - 1);
    if (++total_ > limits::vehicles) {
      file_.at("dimension")
          .head.fail(fmt::format(
              "an unlimited fleet would have more than {} vehicles; add VEHICLES and VEHICLES_DEPOT_SECTION",
              limits::vehicles));
    }
    if (!runs_.empty() && runs_.back().terms == run.terms && runs_.back().clients == run.clients) {
      ++runs_.back().count;
    } else {
      runs_.push_back(std::move(run));
    }
  }

  Json terms_of(int vehicle, int depot) {
    Json terms = Json::object();
    if (shifts_.size() > 1) terms["start"] = std::to_string(depot + 1);
    if (file_.type() == "ovrp") terms["end"] = nullptr;
    if (capacity_.given()) {
      std::vector<double> amounts(fleet_.load_units);
      for (int unit = 0; unit < fleet_.load_units; ++unit) amounts[unit] = capacity_.number(vehicle, unit);
      if (file_.has("capacity_section") && capacity_.width(vehicle) > fleet_.load_units)
        capacity_.line(vehicle).fail("has more amounts than the first vehicle; give all the same number");
      terms["capacity"] = load_json(amounts, fleet_.load_units > 1);
    }
    // By custom DISTANCE counts service times too.
    double duration = file_.has("distance") ? file_.at("distance").head.number(0, "DISTANCE") : infinity;
    if (max_duration_.given()) duration = std::min(duration, max_duration_.number(vehicle));
    if (duration != infinity) terms["max_duration"] = json_number(duration);
    if (max_distance_.given()) terms["max_distance"] = json_number(max_distance_.number(vehicle));
    if (!shifts_.at(depot).is_null()) terms["shift"] = shifts_.at(depot);
    if (unit_cost_.given()) terms["cost"]["per_distance"] = json_number(unit_cost_.number(vehicle) / cost_unit_);
    if (fixed_cost_.given()) terms["cost"]["per_day"] = json_number(fixed_cost_.number(vehicle) / cost_unit_);
    for (int index = 0; index < reloads_.width(vehicle) && may_reload(vehicle); ++index) {
      const int node = depot_at(reloads_, vehicle, index);
      fleet_.reload_depots.insert(node);
      terms["reloads"].push_back(reload_id(std::to_string(node + 1)));
    }
    return terms;
  }

  /// The model has no limit on reloads, so only one that forbids them all, or can never be reached, is kept.
  bool may_reload(int vehicle) const {
    const double most = max_reloads_.given() ? max_reloads_.number(vehicle) : infinity;
    if (most == 0 || most >= customers_ - 1) return most > 0;
    max_reloads_.line(vehicle).fail(
        "VEHICLES_MAX_RELOADS is not supported, since a vehicle reloads as often as it pays; remove it, or write 0");
  }

  void write(Document& document) {
    if (clients_.given()) fleet_.allowed.assign(file_.nodes(), Json::array());
    for (std::size_t index = 0; index < runs_.size(); ++index) {
      const Run& run = runs_[index];
      const std::string id = runs_.size() == 1 ? "vehicle" : fmt::format("vehicle{}", index + 1);
      for (const int node : run.clients) fleet_.allowed[node].push_back(id);
      Json entry = {{"id", id}, {"count", run.count}};
      entry.update(run.terms);
      add_item(document, "vehicles", std::move(entry),
               capacity_.given() ? capacity_.line(run.first) : file_.at("dimension").head);
    }
  }

  const VrplibFile& file_;
  const std::map<int, Json>& shifts_;
  int customers_;
  int count_;
  VehicleColumn capacity_;
  VehicleColumn depot_;
  VehicleColumn fixed_cost_;
  VehicleColumn unit_cost_;
  VehicleColumn max_distance_;
  VehicleColumn max_duration_;
  VehicleColumn reloads_;
  VehicleColumn max_reloads_;
  VehicleColumn clients_;
  double cost_unit_ = 1;
  int total_ = 0;
  std::vector<Run> runs_;
  VrplibFleet fleet_;
};

}  // namespace

VrplibFleet add_vrplib_fleet(const VrplibFile& file, const std::map<int, Json>& shifts, Document& document) {
  return FleetReader(file, shifts).read(document);
}

}  // namespace rondo::io
