#include "bounds/pricing/pricing.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "base/random.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using bounds::Network;

double reduced_cost_of(const Network& network, const bounds::Prizes& prizes, const bounds::Route& route) {
  double cost = network.cost(route);
  bounds::for_each_arc(route, [&](int from, int to) { cost -= prizes.of(network.kinds()[route.kind], from, to); });
  return cost;
}

/// Tries every order of every set of nodes that goes on from this route, and leaves out those that break a rule.
double lowest_after(const Network& network, const bounds::Prizes& prizes, bounds::Route& route) {
  const bounds::Kind& kind = network.kinds()[route.kind];
  bool is_allowed = !route.nodes.empty();
  for (int resource = 0; resource < std::ssize(kind.limits); ++resource)
    is_allowed = is_allowed && network.keeps(route, resource);
  if (!route.nodes.empty() && !network.keeps(route, bounds::stops)) return 0;
  double lowest = is_allowed ? std::min(0.0, reduced_cost_of(network, prizes, route)) : 0;
  for (int node = 0; node < network.size(); ++node) {
    if (!kind.serves(node) || std::ranges::count(route.nodes, node) > 0) continue;
    route.nodes.push_back(node);
    lowest = std::min(lowest, lowest_after(network, prizes, route));
    route.nodes.pop_back();
  }
  return lowest;
}

bounds::Prizes random_prizes(const Network& network, int seed) {
  Random random(seed);
  bounds::Prizes prizes;
  for (int cut = 0; cut < 3; ++cut) prizes.by_cut.push_back(10 * random.unit());
  for (std::size_t quota = 0; quota < network.quotas().size(); ++quota) prizes.by_quota.push_back(60 * random.unit());
  for (int node = 0; node < network.size(); ++node) {
    prizes.first.push_back((seed % 2 == 0 ? 150 : 70) * random.unit());
    prizes.cuts_of.emplace_back();
    for (int cut = 0; cut < std::ssize(prizes.by_cut); ++cut) {
      if (random.chance(0.5)) continue;
      prizes.cuts_of.back().push_back(cut);
      prizes.first.back() += prizes.by_cut[cut];
    }
  }
  return prizes;
}

double lowest_of_first_kind(const Network& network, const bounds::Prizes& prizes) {
  double lowest = 0;
  const int last = network.kinds().front().last_home();
  for (int start = last; bounds::is_home(start); ++start) {
    for (int end = last; bounds::is_home(end); ++end) {
      bounds::Route route{0, {}, start, end};
      lowest = std::min(lowest, lowest_after(network, prizes, route));
    }
  }
  return lowest;
}

TEST(RoutePricing, NeverMissesARouteAndEndsAtTheBestOneAsItGetsStricter) {
  int exact = 0;
  int compared = 0;
  int pools = 0;
  for (int seed = 0; seed < 100; ++seed) {
    const Problem problem = problem_from(random_problem(seed, 7, 3));
    const std::vector<Access> access = assess_access(problem);
    const Network network(problem, access, bounds::needs_of(problem, access, {}), {},
                          seed % 3 == 0 ? bounds::Pooling{} : bounds::Pooling{0, 0});
    if (network.size() == 0 || network.kinds().empty()) continue;
    const bounds::Prizes prizes = random_prizes(network, seed);
    const double lowest = lowest_of_first_kind(network, prizes);
    pools += network.quotas().empty() ? 0 : 1;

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
  EXPECT_GT(pools, 10);
  EXPECT_GT(exact, 0.9 * compared);
}

/// Towns in a row with a home at each, so that most arcs are far and a fresh start beats them.
TEST(RoutePricing, LosesNoRouteByLeavingOutDetours) {
  int negative = 0;
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed);
    std::vector<std::string> customers;
    customers.reserve(12);
    for (int index = 0; index < 12; ++index) {
      const std::array drawn{40 * (index % 3) + random.between(-18, 18), random.between(-25, 25)};
      customers.push_back(fmt::format(R"({{"id": "{}", "x": {}, "y": {}, "demand": 1}})", index, drawn[0], drawn[1]));
    }
    const Problem problem = problem_from(fmt::format(
        R"({{"horizon": {{"days": 1}}, "customers": [{}],
        "depots": [{{"id": "a", "x": 0, "y": 0}}, {{"id": "b", "x": 40, "y": 0}}, {{"id": "c", "x": 80, "y": 0}}],
        "vehicles": [{{"id": "a", "start": "a", "capacity": 3}}, {{"id": "b", "start": "b", "capacity": 3}},
                     {{"id": "c", "start": "c", "capacity": 3}}]}})",
        fmt::join(customers, ",")));
    const std::vector<Access> access = assess_access(problem);
    const Network network(problem, access, bounds::needs_of(problem, access, {}), {}, {.most_arcs_apart = 0});
    ASSERT_EQ(network.kinds().size(), 1);
    const bounds::Prizes prizes = random_prizes(network, 2 * seed + 1);
    const bounds::Strictness strictness(network);
    const auto routes = bounds::Pricing(network, strictness, 1).run(prizes, bounds::Effort::exact, {});
    const double lowest = lowest_of_first_kind(network, prizes);
    negative += lowest < 0 ? 1 : 0;
    EXPECT_LE(routes.value().empty() ? 0 : routes.value().front().reduced_cost, lowest + 1e-7) << seed;
  }
  EXPECT_GT(negative, 20);
}

TEST(RoutePricing, APoolAllowsTheLongestDayBesideTheLatestShift) {
  const Problem problem = problem_from(R"({"horizon": {"days": 1}, "depots": [{"id": "home", "x": 0, "y": 0}],
      "vehicles": [{"id": "late", "shift": [0, 900], "max_duration": 100},
                   {"id": "long", "shift": [0, 500], "max_duration": 400}],
      "customers": [{"id": "a", "x": 10, "y": 0, "service": 350, "windows": [[10, 20]]},
                    {"id": "b", "x": 10, "y": 0, "windows": [[800, 850]]}]})");
  const std::vector<Access> access = assess_access(problem);
  const Network network(problem, access, bounds::needs_of(problem, access, {}), {}, {0, 0});
  ASSERT_EQ(network.kinds().size(), 1);
  EXPECT_TRUE(network.keeps({0, {0}, bounds::flipped(1), bounds::flipped(1)}, bounds::stretch));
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
