#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "base/random.hpp"
#include "generate/generators.hpp"

namespace rondo::generate {
namespace {

using nlohmann::ordered_json;

/// A point is kept with a chance that falls by this rate with its distance from the nearest cluster's centre.
constexpr double cluster_decay = 0.05;
constexpr int customers_per_vehicle = 14;

Point draw_point(Random& random, double reach) {
  const auto coordinate = [&] { return std::round(1000 * reach * (2 * random.unit() - 1)) / 1000; };
  return {coordinate(), coordinate()};
}

Point draw_clustered(Random& random, std::span<const Point> centres) {
  for (;;) {
    const Point point = draw_point(random, 100);
    double nearest = infinity;
    for (const Point centre : centres) nearest = std::min(nearest, std::hypot(point.x - centre.x, point.y - centre.y));
    if (random.chance(std::exp(-cluster_decay * nearest))) return point;
  }
}

ordered_json patterns_for(int visits, const PeriodicRecipe& recipe) {
  const unsigned all = (1U << recipe.days) - 1;
  ordered_json patterns = ordered_json::array();
  for (unsigned set = 1; set <= all; ++set) {
    const int size = std::popcount(set);
    const int gap = recipe.days / size;
    const bool regular = recipe.days % size == 0 && ((set << gap | set >> (recipe.days - gap)) & all) == set;
    const bool right_size = recipe.patterns == Patterns::more_visits ? size >= visits : size == visits;
    if (!right_size || (!regular && recipe.patterns != Patterns::irregular)) continue;
    ordered_json& days = patterns.emplace_back();
    for (int day = 0; day < recipe.days; ++day) {
      if ((set >> day & 1) != 0) days.push_back(day + 1);
    }
  }
  return patterns;
}

}  // namespace

ordered_json periodic(const PeriodicRecipe& recipe) {
  Random random(recipe.seed);
  std::vector<Point> centres(recipe.days);
  Point depot;
  for (Point& centre : centres) {
    centre = draw_point(random, 50);
    depot = {depot.x + centre.x / recipe.days, depot.y + centre.y / recipe.days};
  }
  // Equally many customers have each frequency that divides the horizon.
  std::vector<std::pair<int, ordered_json>> frequencies;
  for (int visits = recipe.days; visits > 0; --visits) {
    if (recipe.days % visits == 0) frequencies.emplace_back(visits, patterns_for(visits, recipe));
  }
  ordered_json customers = ordered_json::array();
  for (int index = 0; index < recipe.customers; ++index) {
    const auto& [visits, patterns] = frequencies[index * frequencies.size() / recipe.customers];
    const Point point = draw_clustered(random, centres);
    ordered_json& customer =
        customers.emplace_back(ordered_json{{"id", std::to_string(index + 1)}, {"x", point.x}, {"y", point.y}});
    customer["service"] = random.between(1, 25);
    customer["daily_demand"] = 1.0 * random.between(1, 25) * visits / recipe.days;
    const bool narrow = recipe.windows == Windows::narrow;
    const int opens = random.between(60, narrow ? 480 : 300);
    const int closes = opens + (narrow ? random.between(90, 180) : random.between(180, 360));
    if (recipe.windows != Windows::none)
      customer["windows"] = ordered_json::array({ordered_json::array({opens, closes})});
    customer["visits"]["patterns"] = patterns;
  }
  const int fleet =
      recipe.vehicles.value_or(1 + (recipe.customers + customers_per_vehicle - 1) / customers_per_vehicle);
  return {
      {"version", 1},
      {"name", fmt::format("periodic, {} customers, seed {}", recipe.customers, recipe.seed)},
      {"horizon", {{"days", recipe.days}}},
      {"depots",
       ordered_json::array(
           {{{"id", "0"}, {"x", std::round(1000 * depot.x) / 1000}, {"y", std::round(1000 * depot.y) / 1000}}})},
      {"vehicles",
       ordered_json::array(
           {{{"id", "vehicle"}, {"count", fleet}, {"capacity", 200}, {"max_duration", 500}, {"shift", {0, 1000}}}})},
      {"customers", std::move(customers)}};
}

}  // namespace rondo::generate
