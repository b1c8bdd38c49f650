#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/random.hpp"
#include "generate/generators.hpp"

namespace rondo::generate {

nlohmann::ordered_json orders(const OrdersRecipe& recipe) {
  using Json = nlohmann::ordered_json;
  constexpr int side = 70;
  constexpr int shift = 300;
  if (1.0 * recipe.pinned * recipe.vehicles * recipe.days + recipe.customers > limits::customers)
    throw InputError("--pinned", fmt::format("makes more than {} customers; lower it", limits::customers));
  Random random(recipe.seed);
  const auto stop = [&](const std::string& id) {
    const std::array drawn{random.between(0, side), random.between(0, side), random.between(1, 30)};
    return Json{{"id", id}, {"x", drawn[0]}, {"y", drawn[1]}, {"service", 10}, {"demand", drawn[2]}};
  };
  Json customers = Json::array();
  for (int number = 0; number < recipe.customers; ++number) {
    Json& order = customers.emplace_back(stop(fmt::format("o{}", number + 1)));
    const int opens = random.between(0, 180);
    const int first = 1 + static_cast<int>(std::int64_t{number} * recipe.days / recipe.customers);
    order["windows"] = Json::array({Json::array({opens, opens + random.between(60, 120)})});
    order["known_from"] = std::max(1, first - recipe.notice);
    order["visits"] = {{"first_day", first}, {"last_day", std::min(recipe.days, first + recipe.window - 1)}};
  }
  for (int number = 0; number < recipe.pinned * recipe.vehicles * recipe.days; ++number) {
    Json& fixed = customers.emplace_back(stop(fmt::format("fixed{}", number + 1)));
    fixed["vehicles"] = Json::array({fmt::format("vehicle-{}", 1 + number % recipe.vehicles)});
    fixed["visits"]["days"] = Json::array({1 + number / (recipe.pinned * recipe.vehicles)});
  }
  const Json fleet = {{"id", "vehicle"}, {"count", recipe.vehicles}, {"capacity", 200}, {"shift", {0, shift}}};
  return {{"version", 1},
          {"name", fmt::format("orders-{}-{}", recipe.customers, recipe.seed)},
          {"horizon", {{"days", recipe.days}, {"cyclic", false}}},
          {"depots", Json::array({{{"id", "depot"}, {"x", side / 2}, {"y", side / 2}}})},
          {"vehicles", Json::array({fleet})},
          {"customers", std::move(customers)}};
}

}  // namespace rondo::generate
