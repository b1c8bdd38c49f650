#include "io/benchmarks/vrplib_loads.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/benchmarks/benchmarks.hpp"
#include "io/benchmarks/vrplib_fleet.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// A row of this section has a node, a demand that is not used, a window, a service time, a pickup and a delivery.
const std::string combined_key = "pickup_and_delivery_section";

std::string demand_key(const VrplibFile& file) {
  return file.has("linehaul_section") ? "linehaul_section" : "demand_section";
}
std::string pickup_key(const VrplibFile& file) {
  return file.has("pickup_section") ? "pickup_section" : "backhaul_section";
}

bool has_any(const std::vector<std::vector<double>>& loads, int node) {
  return !loads.empty() && std::ranges::any_of(loads[node], [](double amount) { return amount != 0; });
}

}  // namespace

void VrplibLoads::require_sections(const VrplibFile& file) {
  const auto exclude = [&](const std::string& one, const std::string& other) {
    if (file.has(one) && file.has(other))
      file.at(one).head.fail(fmt::format("{} and {} exclude each other; keep one", uppercase(one), uppercase(other)));
  };
  exclude("linehaul_section", "demand_section");
  exclude("pickup_section", "backhaul_section");
  for (const std::string& other :
       {demand_key(file), pickup_key(file), std::string("time_window_section"), std::string("service_time_section")})
    exclude(combined_key, other);
  const bool is_mixed = file.type().starts_with("vrpspd") || file.type() == "vrpmpd";
  if (file.has(combined_key) && !is_mixed)
    file.at(combined_key)
        .head.fail(
            "is read only for the types VRPSPD, VRPSPDTW and VRPMPD, since in others it pairs shipments, which Rondo "
            "does not plan");
  if (file.has(combined_key)) return;
  if (!file.is_tour()) file.at(demand_key(file));
  if (is_mixed || file.type().starts_with("vrpb")) file.at(pickup_key(file));
}

VrplibLoads::VrplibLoads(const VrplibFile& file, int units, const std::map<int, Json>& depots)
    : file_(file), units_(units), depots_(depots) {
  if (file.has(combined_key)) {
    if (units != 1) file.at(combined_key).head.fail("has one unit of load, but the capacity has several; give it one");
    rows_ = file.by_node(combined_key, 6);
    for (const Line& row : rows_) {
      pickups_.push_back(amounts_in(row, 5, "the pickup"));
      demands_.push_back(amounts_in(row, 6, "the delivery"));
    }
    return;
  }
  rows_ = file.by_node(demand_key(file), units);
  for (const Line& row : rows_) demands_.push_back(amounts_in(row, 1, "the demand"));
  if (!file.has(pickup_key(file))) return;
  const VrplibFile::Entry& section = file.at(pickup_key(file));
  const bool is_list =
      !section.rows.empty() && section.rows.back().number(section.rows.back().size() - 1, "the pickup") == -1;
  if (is_list && !demands_.empty()) {
    read_backhaul_list(section);
    return;
  }
  for (const Line& row : file.by_node(pickup_key(file), units)) pickups_.push_back(amounts_in(row, 1, "the pickup"));
}

/// A depot's row may lack its amounts.
std::vector<double> VrplibLoads::amounts_in(const Line& row, int first_column, const char* what) const {
  std::vector<double> amounts(units_);
  const bool is_depot = depots_.contains(row.whole(0, "the node", 1, file_.nodes()) - 1);
  for (int unit = 0; unit < units_ && (!is_depot || first_column + unit < row.size()); ++unit)
    amounts[unit] = row.number(first_column + unit, what);
  return amounts;
}

/// The section lists the nodes whose demand is collected, and ends with -1.
void VrplibLoads::read_backhaul_list(const VrplibFile::Entry& section) {
  pickups_.assign(demands_.size(), std::vector<double>(units_));
  for (const Line& row : section.rows) {
    for (int column = 0; column < row.size() - (&row == &section.rows.back() ? 1 : 0); ++column) {
      const int node = row.whole(column, "the backhaul's node", 1, file_.nodes()) - 1;
      if (!collects(node)) std::swap(pickups_[node], demands_[node]);
    }
  }
}

const Line& VrplibLoads::origin(int node) const { return rows_.empty() ? file_.at("dimension").head : rows_[node]; }

void VrplibLoads::describe(int node, Json& customer) const {
  if (!demands_.empty()) customer["demand"] = load_json(demands_[node], units_ > 1);
  if (collects(node)) customer["pickup"] = load_json(pickups_[node], units_ > 1);
}

void VrplibLoads::review_depot(int node) const {
  if (delivers(node) || collects(node))
    file_.warn(origin(node), fmt::format("node {} is a depot, so its {} is not used", node + 1,
                                         delivers(node) ? "demand" : "pickup"));
}

bool VrplibLoads::delivers(int node) const { return has_any(demands_, node); }
bool VrplibLoads::collects(int node) const { return has_any(pickups_, node); }

}  // namespace rondo::io
