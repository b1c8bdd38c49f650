#include "check/measures/trips.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "base/error.hpp"
#include "check/checker.hpp"
#include "exact/zones/zone_bounds.hpp"
#include "generate/generators.hpp"
#include "io/problem_file.hpp"
#include "io/schema/plan_json.hpp"
#include "support/brute_force.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;

void expect_brute_force_cost(const Problem& problem, const std::string& label) {
  const Optimum optimum = brute_force(problem);
  const check::Verdict verdict = check::check(problem, plan_for(problem, 6000));
  EXPECT_EQ(verdict.missing.size(), optimum.missing) << label;
  EXPECT_NEAR(verdict.cost.value(), optimum.cost, 1e-5) << label;
}

class TinyTrips : public ::testing::TestWithParam<int> {};

TEST_P(TinyTrips, ReloadsAreOptimal) {
  for (int seed = 25 * GetParam(); seed < 25 * (GetParam() + 1); ++seed) {
    const std::string text = random_problem(seed, 2 + seed % 3, 2, {.reloads = true});
    expect_brute_force_cost(problem_from(text), fmt::format("seed {}: {}", seed, text));
  }
}

TEST_P(TinyTrips, SupplyPointsAreOptimal) {
  for (int seed = 25 * GetParam(); seed < 25 * (GetParam() + 1); ++seed) {
    const std::string text = random_problem(seed, 3 + seed % 3, 2, {.zones = true});
    // The search uses a station to wait, never as a shortcut.
    if (text.find("travel") != std::string::npos) continue;
    expect_brute_force_cost(problem_from(text, {"vehicles.*.break=null"}), fmt::format("seed {}: {}", seed, text));
  }
}

TEST_P(TinyTrips, BoundsAreNeverAboveTheOptimum) {
  for (int seed = 25 * GetParam(); seed < 25 * (GetParam() + 1); ++seed) {
    const std::string text = random_problem(seed, 3 + seed % 3, 1, {.zones = true});
    const Problem problem = problem_from(text, {"vehicles.*.break=null", "customers.0.penalty=70"});
    const Optimum optimum = brute_force(problem);
    if (optimum.missing > 0) continue;
    const std::vector<Access> access = assess_access(problem);
    double lost = 0;
    for (std::size_t index = 0; index < access.size(); ++index)
      lost += access[index].possible() ? 0 : problem.customers()[index].penalty->value();
    const double quick = exact::bound_by_flow(problem, access)->lower_bound.value() + lost;
    const double tight = exact::bound_by_trips(problem, access, {})->lower_bound.value() + lost;
    EXPECT_LE(quick, tight + 1e-6) << "seed " << seed << ": " << text;
    EXPECT_LE(tight, optimum.cost + 1e-6) << "seed " << seed << ": " << text;
  }
}

TEST_P(TinyTrips, AnyMixOfTripsAndRulesGivesAValidPlanThatServesMost) {
  double served = 0;
  for (int seed = 12 * GetParam(); seed < 12 * (GetParam() + 1); ++seed) {
    const std::string text =
        random_problem(seed, 14, 4, {.reloads = seed % 3 != 0, .zones = seed % 3 != 1, .partly = seed % 2 == 0});
    const Problem problem = problem_from(text, random_rules(seed, text));
    const Plan stored = io::parse_plan(io::format_plan(plan_for(problem, 500), problem));
    EXPECT_TRUE(check::check(problem, stored).valid()) << "seed " << seed;
    served += share_served(problem, stored) / 12;
  }
  EXPECT_GT(served, 0.6);
}

INSTANTIATE_TEST_SUITE_P(Seeded, TinyTrips, ::testing::Range(0, 4));

Problem made_zones(int customers, int zones, int stations, int seed) {
  return problem_from(generate::multi_zone({customers, zones, stations, 300, static_cast<std::uint64_t>(seed)}).dump());
}

TEST(Zones, WithUnlimitedWaitingTheExactBoundIsTheOptimum) {
  for (int seed = 0; seed < 10; ++seed) {
    const Problem problem = made_zones(6, 3, 0, seed);
    const Proof proof = bound(problem, {});
    EXPECT_TRUE(proof.finished && proof.relaxed.empty());
    EXPECT_NEAR(proof.lower_bound.value(), brute_force(problem).cost, 1e-5) << seed;
  }
}

TEST(Zones, TheSearchBeatsTheDecompositionAndBothStayAboveTheBound) {
  const Problem problem = made_zones(300, 12, 3, 1);
  SolveOptions options;
  options.iterations = 20'000;
  options.threads = 2;
  const Plan searched = solve(problem, options).plan;
  EXPECT_EQ(io::format_plan(searched, problem), io::format_plan(solve(problem, options).plan, problem));
  options.method = Method::decompose;
  const Plan decomposed = solve(problem, options).plan;
  EXPECT_EQ(decomposed.status, Status::feasible);
  EXPECT_LT(searched.cost, decomposed.cost);
  EXPECT_LT(exact::bound_by_flow(problem, assess_access(problem))->lower_bound, searched.cost);
}

TEST(Zones, ALargePlanWithReloadsIsSearchedByRegions) {
  const std::string text =
      generate::periodic({.customers = 1600, .days = 1, .windows = generate::Windows::none, .vehicles = 60}).dump();
  const Plan plan = plan_for(
      problem_from(text, {R"(facilities=[{"id": "tip", "x": 9, "y": 9}])", R"(vehicles.*.reloads=["tip"])",
                          "vehicles.*.end_empty=true", "vehicles.*.max_duration=1000", "vehicles.*.cost.per_day=100"}),
      4000, 2);
  EXPECT_EQ(plan.status, Status::feasible);
  EXPECT_GT(check::TripCounts(plan.routes).trips, 2 * std::ssize(plan.routes));
}

/// After "a", the van would reach "late" at 30, and may be there from 50.
const std::string two_zones = R"({
  "horizon": {"days": 1},
  "supply_points": [{"id": "early", "x": 0, "y": 0, "opens": 0, "loading": 10},
                    {"id": "late", "x": 20, "y": 0, "opens": 60, "max_wait": 10}],
  "vehicles": [{"id": "van", "count": 2, "start": null, "capacity": 5, "cost": {"per_day": 100}}],
  "customers": [{"id": "a", "x": 10, "y": 0, "demand": 2, "supply_point": "early"},
                {"id": "b", "x": 30, "y": 0, "demand": 5, "supply_point": "late"},
                {"id": "c", "x": 10, "y": 12, "demand": 2, "supply_point": "early", "penalty": 1}]
})";
const std::string with_station = R"(waiting_stations=[{"id": "lot", "x": 15, "y": 0}])";

std::vector<std::string> ids_of(const Plan& plan) {
  std::vector<std::string> ids;
  for (const PlannedStop& stop : plan.routes.at(0).stops) ids.push_back(stop.id);
  return ids;
}

TEST(Zones, BeingTooEarlyIsCuredByAStationOrByALongerTrip) {
  const Plan waiting = plan_for(problem_from(two_zones, {with_station}));
  EXPECT_THAT(ids_of(waiting), ElementsAre("early", "a", "lot", "late", "b"));
  EXPECT_EQ(waiting.routes[0].stops[2].departure, Minutes(55));
  EXPECT_EQ(check::TripCounts(waiting.routes).station_moves, 1);

  const Plan roundabout = plan_for(problem_from(two_zones, {"customers.c.service=5"}));
  EXPECT_THAT(ids_of(roundabout), Contains("c"));
  EXPECT_EQ(check::TripCounts(roundabout.routes).direct_moves, 1);
}

TEST(Zones, SaysWhenTheGoodsCannotArrive) {
  const Plan closed = plan_for(problem_from(two_zones, {"customers.b.windows=[[0, 69]]"}));
  ASSERT_THAT(closed.unserved, Contains(Field(&Unserved::reason, "goods_arrive_too_late")));
  EXPECT_THAT(closed.unserved[0].detail, HasSubstr("leave late at 60 and cannot be there before 70"));
  EXPECT_THAT(plan_for(problem_from(two_zones, {"vehicles.van.shift=[5, 99]"})).unserved,
              Contains(Field(&Unserved::reason, "supply_point_out_of_reach")));
  EXPECT_THAT(refusal(two_zones, {"customers.a.supply_point=x"}),
              HasSubstr("customers[0].supply_point: there is no supply point"));
  EXPECT_THAT(refusal(two_zones, {"vehicles.van.end_empty=true"}), HasSubstr("no open facility"));
  EXPECT_THAT(refusal(two_zones, {R"(vehicles.van.reloads=["early"])"}), HasSubstr("there is no facility"));
}

TEST(Zones, DecomposeRefusesByName) {
  SolveOptions options;
  options.method = Method::decompose;
  EXPECT_THAT([&] { solve(problem_from(two_zones, {"vehicles.van.max_duration=99"}), options); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("max_duration")));
}

TEST(TripChecks, EachBrokenRuleIsFound) {
  const Plan plan = plan_for(problem_from(two_zones, {with_station}));
  const auto faults = [](const Plan& changed, std::vector<std::string> settings) {
    settings.insert(settings.begin(), {with_station, R"(facilities=[{"id": "tip", "x": 30, "y": 0}])"});
    return check::check(problem_from(two_zones, settings), changed).faults;
  };
  const auto breaks = [](const char* rule) { return Contains(Field(&check::Fault::rule, rule)); };
  EXPECT_THAT(faults(plan, {}), ::testing::IsEmpty());
  EXPECT_THAT(faults(plan, {"supply_points.late.opens=29"}), breaks("supply_time"));
  EXPECT_THAT(faults(plan, {"supply_points.late.opens=59"}), breaks("dawdling"));
  EXPECT_THAT(faults(plan, {"customers.b.supply_point=early"}), breaks("supply_point"));
  EXPECT_THAT(faults(plan, {"customers.a.demand=6"}), breaks("capacity"));
  EXPECT_THAT(faults(plan, {R"(vehicles.van.reloads=["tip"])", "vehicles.van.end_empty=true"}), breaks("end_empty"));

  Plan changed = plan;
  std::vector<PlannedStop>& stops = changed.routes[0].stops;
  std::swap(stops[1], stops[2]);
  EXPECT_THAT(faults(changed, {}), breaks("waiting_station"));
  stops.erase(stops.begin() + 1);
  EXPECT_THAT(faults(changed, {}), breaks("max_wait"));
  stops.push_back({"tip", {}, Minutes(70), {}, StopKind::reload});
  EXPECT_THAT(faults(changed, {}), breaks("reloads"));
  EXPECT_THAT(faults(changed, {"facilities.tip.windows=[[0, 60]]"}), breaks("window"));
}

}  // namespace
}  // namespace rondo::testing
