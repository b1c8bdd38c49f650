#include "bounds/pricing.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "base/random.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using bounds::Network;

double reduced_cost_of(const Network& network, const bounds::Prizes& prizes, const bounds::Route& route) {
  double cost = network.cost(route);
  bounds::for_each_arc(route, [&](int from, int to) { cost -= prizes.of(from, to); });
  return cost;
}

/// Tries every order of every set of nodes that goes on from this route, and leaves out those that break a rule.
double lowest_after(const Network& network, const bounds::Prizes& prizes, bounds::Route& route) {
  const bounds::Kind& kind = network.kinds()[route.kind];
  bool is_allowed = !route.nodes.empty();
  for (int resource = 0; resource < std::ssize(kind.limits); ++resource)
    is_allowed = is_allowed && network.keeps(route, resource);
  double lowest = is_allowed ? std::min(0.0, reduced_cost_of(network, prizes, route)) : 0;
  for (int node = 0; node < network.size(); ++node) {
    if (!kind.serves(node) || std::ranges::count(route.nodes, node) > 0) continue;
    route.nodes.push_back(node);
    lowest = std::min(lowest, lowest_after(network, prizes, route));
    route.nodes.pop_back();
  }
  return lowest;
}

TEST(RoutePricing, NeverMissesARouteAndEndsAtTheBestOneAsItGetsStricter) {
  int exact = 0;
  int compared = 0;
  for (int seed = 0; seed < 100; ++seed) {
    const Problem problem = problem_from(random_problem(seed, 7, 3));
    const std::vector<Access> access = assess_access(problem);
    const Network network(problem, access, bounds::needs_of(problem, access, {}));
    if (network.size() == 0 || network.kinds().empty()) continue;
    Random random(seed);
    bounds::Prizes prizes;
    for (int node = 0; node < network.size(); ++node) prizes.first.push_back(150 * random.unit());
    for (int arc = 0; arc < network.size() * network.size(); ++arc)
      prizes.between.push_back(prizes.first[arc % network.size()] - 10 * random.unit());
    bounds::Route start;
    const double lowest = lowest_after(network, prizes, start);

    bounds::Strictness strictness(network);
    bounds::Pricing pricing(network, strictness, 1 + seed % 3);
    double found = 0;
    for (bool has_changed = true; has_changed;) {
      std::vector<bounds::Share> routes;
      found = 0;
      const auto priced = pricing.run(prizes, bounds::Effort::exact, {});
      for (const auto& [route, reduced_cost] : priced.value()) {
        EXPECT_NEAR(reduced_cost, reduced_cost_of(network, prizes, route), 1e-7) << seed;
        if (route.kind == 0) found = std::min(found, reduced_cost);
        routes.push_back({route, 1});
      }
      EXPECT_LE(found, lowest + 1e-7) << seed;
      has_changed =
          strictness.add_rule(routes) || strictness.enlarge_memories(routes) || strictness.forbid_cycles(routes);
    }
    compared += lowest < 0 ? 1 : 0;
    exact += lowest < 0 && found > lowest - 1e-7 ? 1 : 0;
  }
  EXPECT_GT(compared, 50);
  EXPECT_GT(exact, 0.9 * compared);
}

TEST(RoutePricing, StartsWithTheClockOnlyWhereWindowsEndARouteBeforeItsLoad) {
  const auto first_resource = [](int closing) {
    std::string text = R"({"horizon": {"days": 1}, "depots": [{"id": "home", "x": 0, "y": 0}],
        "vehicles": [{"id": "van", "capacity": 10, "shift": [0, 1000], "max_duration": 500}], "customers": [)";
    for (int x = 1; x <= 20; ++x) {
      text += fmt::format(R"({{"id": "c{0}", "x": {0}, "y": 0, "service": 10, "demand": 1, "windows": [[100, {1}]]}})",
                          x, closing);
      text += x < 20 ? "," : "]}";
    }
    const Problem problem = problem_from(text);
    const std::vector<Access> access = assess_access(problem);
    const Network network(problem, access, bounds::needs_of(problem, access, {}));
    return bounds::Strictness(network).resources(0).front();
  };
  EXPECT_EQ(first_resource(130), bounds::clock);
  EXPECT_NE(first_resource(400), bounds::clock);
}

}  // namespace
}  // namespace rondo::testing
