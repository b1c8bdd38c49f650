#include "search/stages/division.hpp"

#include <gmock/gmock.h>

#include "support/problems.hpp"

namespace rondo::search {
namespace {

using ::testing::ElementsAre;

/// Each of its two waves makes a part of each of two vehicles.
class ByVehicle : public Division {
 public:
  ByVehicle(const Problem& problem, std::vector<PlannedRoute> routes, Options options)
      : plan(std::move(routes)), problem_(problem), options_(std::move(options)) {}

  std::vector<PlannedRoute> plan;
  std::vector<std::int64_t> taken_before;

 private:
  std::optional<Wave> choose(std::int64_t taken) override {
    taken_before.push_back(taken);
    return Wave{Roster(problem_, plan), 1, options_, {{{{0}, {}}, 10}, {{{1}, {}}, 11}}};
  }

  bool accept(Wave& wave) override {
    plan = wave.join(wave.errands);
    return taken_before.size() < 2;
  }

  const Problem& problem_;
  Options options_;
};

class TwoParts : public ::testing::Test {
 protected:
  TwoParts() { options.budget.steps = 100; }

  /// Gives each route as its vehicle and its first stop.
  static std::vector<std::string> outline(const std::vector<PlannedRoute>& routes) {
    std::vector<std::string> names(routes.size());
    std::ranges::transform(routes, names.begin(),
                           [](const PlannedRoute& route) { return route.vehicle + " " + route.stops.at(0).id; });
    return names;
  }

  const Problem problem = testing::problem_from(R"({"horizon": {"days": 1}, "depots": [{"id": "d", "x": 0, "y": 0}],
    "vehicles": [{"id": "ann"}, {"id": "bob"}],
    "customers": [{"id": "east", "x": 5, "y": 0, "vehicles": ["ann"]},
                  {"id": "west", "x": -5, "y": 0, "vehicles": ["bob"]}]})");
  const Instance instance{problem, assess_access(problem)};
  const std::vector<PlannedRoute> start = testing::plan_for(problem, 10).routes;
  Options options;
  std::vector<std::uint64_t> seeds;
  /// It spends its budget, and hands back its start.
  const Solver solver = [this](const Instance& part, const Options& own) {
    EXPECT_EQ(part.servable().size(), 1);
    seeds.push_back(own.seed);
    return Result{{own.start.begin(), own.start.end()}, Cost(0), 0, *own.budget.steps};
  };
};

TEST_F(TwoParts, ShareEachWavesBudgetAndComeBackWithTheirVehiclesNames) {
  ByVehicle division(problem, start, options);
  EXPECT_EQ(division.run(instance, solver), 200);
  EXPECT_THAT(division.taken_before, ElementsAre(0, 100));
  EXPECT_THAT(seeds, ElementsAre(10, 11, 10, 11));
  EXPECT_THAT(outline(division.plan), ElementsAre("ann east", "bob west"));
}

TEST_F(TwoParts, KeepTheirRoutesIfTheSearchIsCancelledBeforeTheirTurn) {
  options.cancelled = [this] { return !seeds.empty(); };
  ByVehicle division(problem, start, options);
  EXPECT_EQ(division.run(instance, solver), 50);
  EXPECT_THAT(seeds, ElementsAre(10));
  EXPECT_THAT(outline(division.plan), ElementsAre("ann east", "bob west"));
}

}  // namespace
}  // namespace rondo::search
