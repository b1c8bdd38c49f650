#include "io/benchmarks/vroom_travel.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/limits.hpp"
#include "io/benchmarks/benchmarks.hpp"
#include "model/travel.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

/// With this default, a second of driving costs 1.
constexpr double usual_per_hour = 3600;

std::string profile_of(const Node& vehicle) { return vehicle.find("profile") ? vehicle.at("profile").text() : "car"; }

void check_square(const Node& matrix, std::size_t side) {
  const std::vector<Node> rows = matrix.items();
  if (rows.size() != side || side == 0) matrix.expected("a square matrix, as large as that of the durations");
  for (const Node& row : rows) {
    if (!row.json().is_array() || row.json().size() != side) row.expected(fmt::format("a row of {} numbers", side));
    for (std::size_t column = 0; column < side; ++column) {
      const Json& cell = row.json()[column];
      if (!cell.is_number() || cell < 0 || cell > limits::number) vroom_amount(row.items()[column]);
    }
  }
}

}  // namespace

double vroom_amount(const Node& node) {
  if (node.number() < 0 || node.number() > limits::number)
    node.expected(fmt::format("a number from 0 to {}", limits::number));
  return node.number();
}

double vroom_amount(const Node& owner, std::string_view key, double otherwise) {
  const std::optional<Node> node = owner.find(key);
  return node ? vroom_amount(*node) : otherwise;
}

VroomTravel::VroomTravel(const Node& root, const std::vector<Node>& vehicles)
    : profile_(profile_of(vehicles.front())), speed_factor_(vroom_amount(vehicles.front(), "speed_factor", 1)) {
  for (const Node& vehicle : vehicles) {
    const double factor = vroom_amount(vehicle, "speed_factor", 1);
    if (factor < 0.01 || factor > 5) vehicle.at("speed_factor").expected("0.01 to 5");
  }
  find_matrices(root, vehicles);
  if (has_matrix() && !costs_) choose_measure(vehicles);
}

void VroomTravel::find_matrices(const Node& root, const std::vector<Node>& vehicles) {
  const std::optional<Node> all = root.find("matrices");
  const std::optional<Node> own = all ? all->find(profile_) : std::nullopt;
  for (const Node& vehicle : vehicles) {
    const std::string profile = profile_of(vehicle);
    if (profile == profile_ || (own && all->find(profile) && all->at(profile).json() == own->json())) continue;
    vehicle.fail(
        fmt::format("the profile {} beside {} is not supported, since all vehicles share their travel times; "
                    "give all the same",
                    in_quotes(profile), in_quotes(profile_)));
  }
  if (all && !own && !all->json().empty())
    all->fail(
        fmt::format("there is none for the vehicles' profile {}; add it, or change the profile", in_quotes(profile_)));
  durations_ = root.find("matrix");
  if (own) {
    own->allow({"durations", "distances", "costs"});
    durations_ = own->at("durations");
    distances_ = own->find("distances");
    costs_ = own->find("costs");
  }
  for (const std::optional<Node>& matrix : {durations_, distances_, costs_}) {
    if (matrix) check_square(*matrix, durations_->json().size());
  }
}

/// The problem's travel times are the first vehicle's.
double VroomTravel::speed_of(const Node& vehicle) const {
  return vroom_amount(vehicle, "speed_factor", 1) / speed_factor_;
}

/// A minute is one of the first vehicle's, unless there is a matrix of costs.
VroomTravel::Weights VroomTravel::rates_of(const Node& vehicle) const {
  const std::optional<Node> costs = vehicle.find("costs");
  const double per_hour = costs ? vroom_amount(*costs, "per_hour", usual_per_hour) : usual_per_hour;
  return {per_hour / 60 / (costs_ ? 1 : speed_of(vehicle)), costs ? vroom_amount(*costs, "per_km", 0) : 0};
}

/// The first vehicle that pays for driving decides.
void VroomTravel::choose_measure(const std::vector<Node>& vehicles) {
  if (distances_) measure_ = {0, 1};
  for (const Node& vehicle : vehicles) {
    const Weights rates = rates_of(vehicle);
    if (rates.minute == 0 && rates.km == 0) continue;
    measure_ = rates.km == 0 ? Weights{1, 0} : Weights{rates.minute / rates.km, 1};
    if (measure_.km > 0 && !distances_)
      vehicle.at("costs").fail("per_km needs distances; add them to the matrices, or remove per_km");
    return;
  }
}

std::optional<VroomTravel::Spot> VroomTravel::spot(const Node& owner, const std::string& key) const {
  const std::optional<Node> point = owner.find(key);
  if (!point && !owner.find(key + "_index")) return std::nullopt;
  Spot spot;
  if (has_matrix()) {
    const Node index = owner.at(key + "_index");
    spot.index = index.whole();
    if (*spot.index < 0 || *spot.index >= std::ssize(durations_->json()))
      index.expected(fmt::format("a row of the matrix, from 0 to {}", durations_->json().size() - 1));
  } else if (!point) {
    owner.fail(fmt::format(R"(has an index, but there is no matrix; add "matrices", or "{}")", key));
  }
  if (point) {
    const auto [lon, lat] = point->pair("[longitude, latitude]");
    spot.point = {lon.number(), lat.number()};
  }
  return spot;
}

void VroomTravel::add_site(const char* list, std::size_t position, const Spot& spot) {
  stands_.push_back({list, position, spot});
  if (has_matrix() && std::ssize(stands_) > most_matrix_places) {
    durations_->fail(
        fmt::format("with a matrix, the limit is {} jobs and depots; split the problem", most_matrix_places));
  }
}

/// What the vehicle pays for a unit of the problem's distance.
double VroomTravel::rate_of(const Node& vehicle) const {
  const Weights rates = rates_of(vehicle);
  if (!has_matrix()) return rates.km + rates.minute * 60 / (TravelSettings().speed * speed_factor_);
  if (costs_) {
    if (rates.km == 0 && rates.minute == usual_per_hour / 60) return 1;
    vehicle.at("costs").fail("per_hour and per_km do not go with a matrix of costs; remove one or the other");
  }
  const double rate = measure_.km > 0 ? rates.km : rates.minute;
  if (std::abs(rates.minute - rate * measure_.minute) > 1e-9 * rates.minute || rates.km != rate * measure_.km) {
    vehicle.fail(
        "costs whose per_hour and per_km stand in another ratio than an earlier vehicle's are not supported; "
        "give all vehicles the same ratio");
  }
  return rate;
}

/// The vehicle's limits on driving, as the problem's distance.
double VroomTravel::limit_of(const Node& vehicle) const {
  double minutes = vroom_amount(vehicle, "max_travel_time", infinity) / 60;
  const double km = vroom_amount(vehicle, "max_distance", infinity) / 1000;
  if (const std::optional<Node> shift = vehicle.find("time_window")) {
    // The shift alone may keep the vehicle within this limit.
    const auto [from, to] = shift->pair("[start, end]");
    if ((to.number() - from.number()) / 60 <= minutes) minutes = infinity;
  }
  minutes *= speed_of(vehicle);
  if (!has_matrix()) return std::min(km, minutes / 60 * TravelSettings().speed * speed_factor_);
  if (minutes != infinity && (costs_ || measure_.km > 0)) {
    vehicle.at("max_travel_time")
        .fail(
            "is supported only if driving time alone is paid for; remove it, or remove per_km and any matrix of costs");
  }
  if (km != infinity && (costs_ || measure_.minute > 0)) {
    vehicle.at("max_distance")
        .fail(
            R"(is supported only if distance alone is paid for; remove it, or give a matrix of distances and "costs": {"per_hour": 0, "per_km": 1})");
  }
  return std::min(km, minutes);
}

void VroomTravel::price(const Node& vehicle, Json& entry) const {
  if (speed_of(vehicle) != 1) entry["speed_factor"] = json_number(speed_of(vehicle));
  entry["cost"]["per_distance"] = json_number(rate_of(vehicle));
  if (const std::optional<Node> costs = vehicle.find("costs")) {
    costs->allow({"fixed", "per_hour", "per_km", "per_task_hour"});
    if (vroom_amount(*costs, "per_task_hour", 0) > 0)
      costs->at("per_task_hour").fail("is not supported, since service has no price of its own; remove it");
    if (costs->find("fixed")) entry["cost"]["per_day"] = json_number(vroom_amount(costs->at("fixed")));
  }
  if (const double limit = limit_of(vehicle); limit != infinity) entry["max_distance"] = json_number(limit);
}

void VroomTravel::write(Document& document) const {
  // Beside a matrix, coordinates only draw the plan, and need not be degrees.
  const bool planar =
      has_matrix() && std::ranges::any_of(stands_, [](const Stand& stand) {
        return stand.spot.point && (std::abs(stand.spot.point->first) > 180 || std::abs(stand.spot.point->second) > 90);
      });
  for (const auto& [list, position, spot] : stands_) {
    if (!spot.point) continue;
    Json& site = document.json[list][position];
    site[planar ? "y" : "lat"] = json_number(spot.point->second);
    site[planar ? "x" : "lon"] = json_number(spot.point->first);
  }
  if (has_matrix()) return write_matrices(document);
  const double speed = TravelSettings().speed * speed_factor_;
  if (speed_factor_ != 1) document.json["travel"]["speed"] = json_number(speed);
  document.warnings.push_back(fmt::format(
      "there is no matrix for the profile {}, so driving time is estimated, priced and limited as distance "
      "at {:.4g} km/h; add \"matrices\", or for real roads --map FILE or --roads URL{}",
      in_quotes(profile_), speed, profile_ == "car" ? "" : ", with the profile as --set travel.profile=NAME"));
}

void VroomTravel::write_matrices(Document& document) const {
  const auto matrix = [&](const auto& value_of) {
    Json rows = Json::array();
    for (const Stand& from : stands_) {
      Json& row = rows.emplace_back(Json::array());
      for (const Stand& to : stands_) row.push_back(json_number(value_of(*from.spot.index, *to.spot.index)));
    }
    return rows;
  };
  const auto cell = [](const Node& source, int from, int to) { return source.json()[from][to].get<double>(); };
  const auto minutes = [&](int from, int to) { return cell(*durations_, from, to) / 60 / speed_factor_; };
  Json travel = {{"metric", "matrix"}, {"ids", Json::array()}, {"durations", matrix(minutes)}};
  for (const Stand& stand : stands_) travel["ids"].push_back(document.json[stand.list][stand.position]["id"]);
  if (costs_ || measure_.km > 0) {
    travel["distances"] = matrix([&](int from, int to) {
      return costs_ ? cell(*costs_, from, to)
                    : cell(*distances_, from, to) / 1000 + measure_.minute * minutes(from, to);
    });
  }
  document.json["travel"] = std::move(travel);
  if (!costs_ && measure_.minute == 0) return;
  document.notes.push_back(fmt::format(
      "A plan's distances are what the vehicles pay for: {}.",
      costs_             ? "the matrix of costs"
      : measure_.km == 0 ? "minutes of driving"
                         : fmt::format("kilometres, plus {:.4g} for each minute of driving", measure_.minute)));
}

}  // namespace rondo::io
