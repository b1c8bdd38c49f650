#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/random.hpp"
#include "generate/generators.hpp"

namespace rondo::generate {
namespace {

constexpr int last_opening = 14'400;
constexpr int loading_minutes = 30;
/// The chances of the four nearest supply points.
constexpr std::array zone_chances{0.5, 0.25, 0.15, 0.1};

class ZoneMaker {
 public:
  using Json = nlohmann::ordered_json;

  explicit ZoneMaker(const MultiZoneRecipe& recipe)
      : recipe_(recipe), random_(recipe.seed), side_(std::max(100.0, 5 * std::sqrt(recipe.customers))) {}

  Json problem() {
    Json json = {{"version", 1},
                 {"name", fmt::format("multi-zone, {} customers in {} zones, seed {}", recipe_.customers, recipe_.zones,
                                      recipe_.seed)},
                 {"horizon", {{"days", 1}}},
                 {"vehicles", Json::array({{{"id", "freighter"},
                                            {"count", std::max(10, recipe_.customers / 5)},
                                            {"start", nullptr},
                                            {"end", nullptr},
                                            {"capacity", 100},
                                            {"cost", {{"per_day", 500}}}}})}};
    openings_.resize(recipe_.zones);
    for (int& opens : std::span(openings_).subspan(1)) opens = random_.between(0, last_opening);
    std::ranges::sort(openings_);
    for (const int opens : openings_) {
      points_.push_back(draw_point());
      Json& point = json["supply_points"].emplace_back(site(fmt::format("s{}", points_.size()), points_.back()));
      point.update({{"opens", opens}, {"loading", loading_minutes}});
      if (stations() > 0) point["max_wait"] = 100;
    }
    for (int number = 1; number <= recipe_.customers; ++number) json["customers"].push_back(customer(number));
    // Last, so that their number changes nothing else.
    for (int number = 1; number <= stations(); ++number)
      json["waiting_stations"].push_back(site(fmt::format("w{}", number), draw_point()));
    return json;
  }

 private:
  int stations() const { return recipe_.stations.value_or(std::min(recipe_.customers / 100, limits::waypoints)); }
  Point draw_point() {
    return {std::round(10 * side_ * random_.unit()) / 10, std::round(10 * side_ * random_.unit()) / 10};
  }
  static Json site(const std::string& id, Point point) { return {{"id", id}, {"x", point.x}, {"y", point.y}}; }

  Json customer(int number) {
    const Point point = draw_point();
    std::vector<std::pair<double, int>> near;
    near.reserve(points_.size());
    for (const Point other : points_) near.emplace_back(std::hypot(other.x - point.x, other.y - point.y), near.size());
    const std::size_t choices = std::min(near.size(), zone_chances.size());
    std::partial_sort(near.begin(), near.begin() + static_cast<int>(choices), near.end());
    std::size_t rank = 0;
    for (double draw = random_.unit() - zone_chances[0]; draw >= 0 && rank + 1 < zone_chances.size();)
      draw -= zone_chances[++rank];
    const auto [distance, zone] = near[rank % choices];
    const int ready = openings_[zone] + loading_minutes + static_cast<int>(distance) + 1 + random_.between(0, 300);
    const double width = std::round(recipe_.window / 300.0 * random_.between(150, 450));
    Json json = site(std::to_string(number), point);
    json.update({{"service", 20},
                 {"demand", random_.between(5, 25)},
                 {"windows", Json::array({Json::array({ready, ready + static_cast<int>(width)})})},
                 {"supply_point", fmt::format("s{}", zone + 1)}});
    return json;
  }

  const MultiZoneRecipe& recipe_;
  Random random_;
  double side_;
  std::vector<int> openings_;
  std::vector<Point> points_;
};

}  // namespace

nlohmann::ordered_json multi_zone(const MultiZoneRecipe& recipe) { return ZoneMaker(recipe).problem(); }

}  // namespace rondo::generate
