#include <fmt/core.h>

#include <cmath>

#include "base/error.hpp"
#include "base/random.hpp"
#include "generate/generators.hpp"

namespace rondo::generate {
namespace {

using Json = nlohmann::ordered_json;

Json plain(double value) { return value == std::floor(value) ? Json(static_cast<std::int64_t>(value)) : Json(value); }
Json span_of(Window window) { return Json::array({plain(window.from.value()), plain(window.to.value())}); }
Json place_of(const Site& site) { return {{"id", site.id}, {"x", plain(site.point->x)}, {"y", plain(site.point->y)}}; }

void check_source(const Problem& source, int customers) {
  const auto has_window = [](const Customer& customer) {
    const std::vector<Window>& windows = customer.terms.usual().windows;
    return customer.point && windows.size() == 1 && windows.front().to < Minutes::unlimited();
  };
  if (source.travel().settings().metric != Metric::euclidean || source.depots().empty() || source.customers().empty() ||
      source.fleet().front().shift.usual().to == Minutes::unlimited() ||
      !std::ranges::all_of(source.customers(), has_window)) {
    throw InputError("", "needs x and y, a depot, a shift and one window for each customer; give a Solomon file");
  }
  if (customers > std::ssize(source.customers())) {
    throw InputError("", fmt::format("has only {} customers; lower --customers", source.customers().size()));
  }
}

}  // namespace

Json time_spread(const Problem& source, const TimeSpreadRecipe& recipe) {
  const int count = recipe.customers.value_or(static_cast<int>(source.customers().size()));
  check_source(source, count);
  Random random(recipe.seed);
  Json customers = Json::array();
  double narrowest = infinity;
  for (const Customer& customer : source.customers().first(count)) {
    const Terms& terms = customer.terms.usual();
    narrowest = std::min(narrowest, (terms.windows.front().to - terms.windows.front().from).value());
    Json& json = customers.emplace_back(place_of(customer));
    json.update({{"service", plain(terms.service.value())},
                 {"windows", Json::array({span_of(terms.windows.front())})},
                 {"visits", {{"every", 1}}}});
    for (int day = 1; day <= recipe.days; ++day) json["by_day"][std::to_string(day)]["demand"] = random.between(1, 50);
  }
  const Json shift = span_of(source.fleet().front().shift.usual());
  const auto vehicles = [&](const char* id, int number, int capacity) {
    return Json{{"id", id}, {"count", number}, {"capacity", capacity}, {"shift", shift}};
  };
  // Half of the widest spread that the narrowest window allows.
  const double spread = std::floor(narrowest / (recipe.days - 1) / 2);
  return {{"version", 1},
          {"name", fmt::format("time spread on {}, {} customers, seed {}", source.name(), count, recipe.seed)},
          {"horizon", {{"days", recipe.days}}},
          {"travel", {{"rounding", "floor"}}},
          {"depots", Json::array({place_of(source.depots().front())})},
          {"vehicles", Json::array({vehicles("large", (count + 1) / 2, 100), vehicles("small", count / 2, 75)})},
          {"customers", std::move(customers)},
          {"rules", {{"no_waiting", true}, {"time_spread", plain(spread)}}}};
}

}  // namespace rondo::generate
