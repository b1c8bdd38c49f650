#include "io/benchmarks/vrplib_travel.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "base/limits.hpp"
#include "io/benchmarks/benchmarks.hpp"

namespace rondo::io {
namespace {

using NodePoint = std::array<double, 3>;

/// TSPLIB writes degrees and minutes as DDD.MM, and its published lengths depend on this short value of pi.
double geo_radians(double value) {
  const double degrees = std::trunc(value);
  return 3.141592 * (degrees + 5 * (value - degrees) / 3) / 180;
}

/// The first coordinate is the latitude.
double geo_weight(const NodePoint& from, const NodePoint& to) {
  constexpr double radius = 6378.388;
  const double across = std::cos(geo_radians(from[1]) - geo_radians(to[1]));
  const double apart = std::cos(geo_radians(from[0]) - geo_radians(to[0]));
  const double together = std::cos(geo_radians(from[0]) + geo_radians(to[0]));
  const double cosine = ((1 + across) * apart - (1 - across) * together) / 2;
  return std::floor(radius * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1);
}

double formula_weight(std::string_view type, const NodePoint& from, const NodePoint& to) {
  if (type == "geo") return geo_weight(from, to);
  const double x = std::abs(from[0] - to[0]);
  const double y = std::abs(from[1] - to[1]);
  const double z = std::abs(from[2] - to[2]);
  if (type.starts_with("man")) return std::round(x + y + z);
  if (type.starts_with("max")) return std::round(std::max({x, y, z}));
  const double square = x * x + y * y + z * z;
  // The problem's own rounding applies to these.
  if (type == "euc_2d" || type == "floor_2d" || type == "exact_2d") return std::sqrt(square);
  if (type == "att") return std::ceil(std::sqrt(square / 10));
  return type == "ceil_2d" ? std::ceil(std::sqrt(square)) : std::round(std::sqrt(square));
}

}  // namespace

VrplibTravel::VrplibTravel(const VrplibFile& file)
    : file_(file),
      type_(file.one_of("edge_weight_type", {"euc_2d", "explicit", "floor_2d", "exact_2d", "ceil_2d", "euc_3d",
                                             "man_2d", "man_3d", "max_2d", "max_3d", "geo", "att"})),
      points_(file.by_node("node_coord_section", type_.ends_with("3d") ? 3 : 2)) {
  if (type_ == "explicit") return;
  file.at("node_coord_section");
  if (file.has("edge_weight_section")) {
    file.warn(file.at("edge_weight_section").head,
              "EDGE_WEIGHT_SECTION is not used; to use it, write EDGE_WEIGHT_TYPE : EXPLICIT");
  }
}

Json VrplibTravel::place(const NodeSite& site) const {
  Json place = {{"id", site.id}};
  if (points_.empty()) return place;
  const bool latitude_first = type_ == "geo";
  place["x"] = points_[site.node].json(latitude_first ? 2 : 1, "x");
  place["y"] = points_[site.node].json(latitude_first ? 1 : 2, "y");
  return place;
}

Json VrplibTravel::settings(const std::vector<NodeSite>& sites, const std::function<bool(int, int)>& may_follow) const {
  const bool is_euclidean = type_ == "euc_2d" || type_ == "floor_2d" || type_ == "exact_2d";
  if (is_euclidean && !may_follow) return rounding();
  const std::vector<double> weights = type_ == "explicit" ? listed_weights() : computed_weights();
  const std::size_t side = file_.nodes();
  Json travel = {{"metric", "matrix"}, {"ids", Json::array()}, {"distances", Json::array()}};
  if (is_euclidean) travel.update(rounding());
  for (const NodeSite& from : sites) {
    travel["ids"].push_back(from.id);
    Json& row = travel["distances"].emplace_back(Json::array());
    // Asymmetric files fill the diagonal with some large number.
    for (const NodeSite& to : sites)
      row.push_back(from.node == to.node                            ? Json(0)
                    : may_follow && !may_follow(from.node, to.node) ? Json()
                                                                    : json_number(weights[from.node * side + to.node]));
  }
  return travel;
}

Json VrplibTravel::rounding() const {
  if (type_ == "floor_2d") return {{"rounding", "floor"}};
  const std::string& kind = file_.type();
  const bool has_mixed_fleet = kind.starts_with('h') || kind.starts_with("md") || kind.starts_with("sd");
  if (type_ == "exact_2d" || has_mixed_fleet) return {{"rounding", "nearest"}, {"decimals", 3}};

  const bool has_windows = file_.has("time_window_section");
  // TSPLIB's own rounding is beyond doubt. Fleets with decimal coordinates are often published without any.
  const auto decimal =
      std::ranges::find_if(points_, [](const Line& row) { return row.text().find('.') != std::string_view::npos; });
  if (decimal != points_.end() && !file_.is_tour()) {
    file_.warn(*decimal, fmt::format("the coordinates have decimals, but each leg is {}; for exact lengths, add --set "
                                     "travel.rounding=none",
                                     has_windows ? "floored to one decimal" : "rounded to a whole number"));
  }
  return has_windows ? Json{{"rounding", "floor"}, {"decimals", 1}} : Json{{"rounding", "nearest"}};
}

std::vector<double> VrplibTravel::listed_weights() const {
  const std::string format =
      file_.one_of("edge_weight_format", {"full_matrix", "lower_row", "lower_diag_row", "upper_row", "upper_diag_row",
                                          "lower_col", "lower_diag_col", "upper_col", "upper_diag_col"});
  const VrplibFile::Entry& section = file_.at("edge_weight_section");
  std::vector<double> listed;
  for (const Line& row : section.rows) {
    for (int column = 0; column < row.size(); ++column) listed.push_back(row.number(column, "an edge weight"));
  }
  const bool full = format == "full_matrix";
  const bool diagonal = format.find("diag") != std::string::npos;
  const std::size_t side = file_.nodes();
  const std::size_t wanted = full ? side * side : side * (diagonal ? side + 1 : side - 1) / 2;
  if (listed.size() != wanted)
    section.head.fail(fmt::format("has {} weights; DIMENSION {} needs {}", listed.size(), side, wanted));
  if (full) return listed;

  // One triangle by columns is the other one by rows.
  const bool lower = format.starts_with("lower") == format.ends_with("row");
  std::vector<double> weights(side * side);
  auto next = listed.begin();
  for (std::size_t from = 0; from < side; ++from) {
    for (std::size_t to = 0; to < side; ++to) {
      if (to == from ? diagonal : (to < from) == lower) weights[from * side + to] = weights[to * side + from] = *next++;
    }
  }
  return weights;
}

std::vector<double> VrplibTravel::computed_weights() const {
  if (file_.nodes() > most_matrix_places) {
    file_.at("edge_weight_type")
        .head.fail(fmt::format("these weights need a matrix, for which {} nodes are too many; the limit is {}, and "
                               "EUC_2D without backhauls has none",
                               file_.nodes(), most_matrix_places));
  }
  std::vector<NodePoint> points;
  points.reserve(points_.size());
  for (const Line& row : points_) {
    points.push_back({row.number(1, "x"), row.number(2, "y"), type_.ends_with("3d") ? row.number(3, "z") : 0});
    if (std::ranges::any_of(points.back(), [](double value) { return std::abs(value) > limits::number; }))
      row.fail(fmt::format("a coordinate is out of range; keep it within {}", limits::number));
  }
  std::vector<double> weights;
  weights.reserve(points.size() * points.size());
  for (const NodePoint& from : points) {
    for (const NodePoint& to : points) weights.push_back(formula_weight(type_, from, to));
  }
  return weights;
}

}  // namespace rondo::io
