// The stages for the shapes of real firms: periods and districts.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <atomic>
#include <cmath>

#include "check/checker.hpp"
#include "planner/salvage.hpp"
#include "search/large/district.hpp"
#include "search/route/schedule.hpp"
#include "search/search.hpp"
#include "search/stages/districts.hpp"
#include "search/stages/first_plan.hpp"
#include "search/stages/period.hpp"
#include "search/stages/provinces.hpp"
#include "search/stages/stages.hpp"
#include "support/problems.hpp"
#include "support/working_days.hpp"

namespace rondo::search {
namespace {

using ::testing::IsEmpty;
using testing::problem_from;

/// Customers on a spiral, each with the keys that `more` gives for its number.
template <class More>
std::string spiral(const std::string& head, int count, More more) {
  std::vector<std::string> customers;
  customers.reserve(count);
  for (int index = 0; index < count; ++index) {
    const double radius = 3 * std::sqrt(index + 1);
    customers.push_back(fmt::format(R"({{"id": "c{}", "x": {:.2f}, "y": {:.2f}, {}}})", index,
                                    radius * std::cos(2.4 * index), radius * std::sin(2.4 * index), more(index)));
  }
  return fmt::format(R"({{{}, "depots": [{{"id": "base", "x": 0, "y": 0}}], "customers": [{}]}})", head,
                     fmt::join(customers, ", "));
}

std::vector<std::string> broken_rules(const Problem& problem, std::vector<PlannedRoute> routes) {
  const std::vector<Access> access = assess_access(problem);
  Plan plan;
  plan.routes = std::move(routes);
  list_exceptions(problem, access, nullptr, plan);
  std::vector<std::string> found;
  for (const check::Fault& fault : check::check(problem, plan).faults) {
    if (fault.rule != "cost" && fault.rule != "status" && fault.rule != "unserved")
      found.push_back(fault.rule + ": " + fault.detail);
  }
  return found;
}

TEST(TypicalPeriod, NeedNotBeAWeekIfEverythingRepeats) {
  const auto visits = [](int index) {
    return fmt::format(R"("demand": 1, "visits": {{"every": {}}})", 1 << index % 3);
  };
  const Problem problem = problem_from(
      spiral(R"("horizon": {"days": 20}, "vehicles": [{"id": "van", "count": 4, "capacity": 8}])", 33, visits));
  const Period period = typical_period(Instance(problem, assess_access(problem))).value();
  EXPECT_EQ(period.problem.horizon().days, 4);
  EXPECT_EQ(period.share, 1);
  EXPECT_LT(testing::plan_for(problem, 20'000).cost.value(),
            5 * 1.02 * testing::plan_for(period.problem, 20'000).cost.value());
}

/// Its customers are visited twice a week, weekly, fortnightly or monthly, in the morning or in the afternoon.
Problem banded_rounds(int days, const std::vector<std::string>& settings = {}) {
  const auto keys = [](int index) {
    const std::string visits = index % 3 == 0 ? R"("patterns": [["mon", "thu"], ["tue", "fri"]])"
                                              : fmt::format(R"("every": {})", index % 20 == 1 ? 28 : 7 << index % 2);
    return fmt::format(R"("service": 20, "windows": [[480, 690], [810, 990]], "visits": {{{}}})", visits);
  };
  return problem_from(
      spiral(fmt::format(R"("horizon": {{"days": {}}}, "rules": {{"time_band": 30}}, "vehicles": [{{"id": "van",
    "count": 2, "days": ["mon", "tue", "wed", "thu", "fri"], "shift": [480, 1020]}}])",
                         days),
             90, keys),
      settings);
}

TEST(TypicalPeriod, AFoldedPeriodMayBreakRulesButThePlanMayNot) {
  const auto keys = [](int index) {
    return index < 30 ? R"("demand": 2, "visits": {"every": 7})" : R"("demand": 1, "visits": {"every": 28})";
  };
  // Each route has room for one monthly customer. In the week, one neighbour carries a quarter of all six.
  std::vector<std::string> together;
  for (int index = 30; index < 36; ++index) {
    for (const char axis : {'x', 'y'}) together.push_back(fmt::format("customers.c{}.{}=20", index, axis));
  }
  const Problem problem = problem_from(spiral(R"("horizon": {"days": 28},
    "vehicles": [{"id": "van", "count": 3, "capacity": 5, "days": ["mon", "tue", "wed", "thu", "fri"]}])",
                                              36, keys),
                                       together);
  const Instance instance(problem, assess_access(problem));
  const Period period = typical_period(instance).value();
  Options options;
  options.budget.steps = 5000;
  const Result week = plan_period(instance, period, options).front();
  EXPECT_EQ(week.missing, 0);
  EXPECT_THAT(broken_rules(period.problem, week.routes), ::testing::Contains(::testing::HasSubstr("capacity")));
  EXPECT_EQ(testing::plan_for(problem, 5000).status, Status::feasible);
}

TEST(TypicalPeriod, ALargeOutlineIsDividedAmongTheThreads) {
  const auto visits = [](int index) {
    return fmt::format(R"("demand": 1, "visits": {{"every": {}}})", 7 << index % 2);
  };
  const Problem fortnight = problem_from(spiral(R"("horizon": {"days": 14}, "rules": {"same_driver": true},
    "vehicles": [{"id": "van", "count": 12, "capacity": 12}])",
                                                900, visits));
  const Instance instance(fortnight, assess_access(fortnight));
  Options options;
  options.budget.steps = 1000;
  const Result week = plan_period(instance, typical_period(instance).value(), options).front();
  const std::vector outlines(1, repeat_period(instance, 7, week.routes));
  options.start = outlines.front();
  options.outlines = outlines;
  options.is_folded = options.is_one_round = true;
  EXPECT_EQ(outline_provinces(instance, options), 1);
  options.threads = 4;
  std::atomic<int> parts = 0;
  const Result joined = plan_provinces(instance, options, [&](const Instance& part, const Options& own) {
    ++parts;
    return run_stages(part, own);
  });
  EXPECT_EQ(parts, 2);
  EXPECT_EQ(joined.steps, 1000);
  std::size_t stops = 0;
  for (const PlannedRoute& route : joined.routes) stops += route.stops.size();
  EXPECT_EQ(stops, 1350);
}

TEST(TypicalPeriod, AQuarterWithABandIsItsMonthRepeated) {
  const Problem quarter = banded_rounds(84);
  const Period period = typical_period(Instance(quarter, assess_access(quarter))).value();
  EXPECT_EQ(period.problem.horizon().days, 28);
  EXPECT_EQ(period.share, 1);
  const Plan plan = testing::plan_for(quarter, 6000);
  EXPECT_EQ(plan.status, Status::feasible);
  EXPECT_LT(plan.cost.value(), 3 * 1.05 * testing::plan_for(banded_rounds(28), 6000).cost.value());
}

TEST(TypicalPeriod, LeavesOutWhoeverHasASpread) {
  const Problem problem = banded_rounds(56, {"customers.c2.time_band=false", "customers.c2.time_spread=15"});
  const Problem period = typical_period(Instance(problem, assess_access(problem))).value().problem;
  EXPECT_EQ(period.customers().size(), 89);
  EXPECT_FALSE(period.find_customer("c2"));
  EXPECT_EQ(testing::plan_for(problem, 5000).status, Status::feasible);
}

TEST(Districts, ImproveFirstPlansUnderAnyMixOfRules) {
  int tried = 0;
  int improved = 0;
  for (int seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    const std::string text = testing::random_problem(seed, 24, 4, {.reloads = seed % 5 == 0});
    const Problem problem = problem_from(text, seed % 3 == 0   ? testing::random_rules(seed, text)
                                               : seed % 3 == 1 ? testing::random_calendar(seed, text)
                                                               : testing::random_working_day(seed, text));
    const std::vector<Access> access = assess_access(problem);
    if (std::ranges::none_of(access, &Access::possible)) continue;
    const Instance instance(problem, access);
    const Context context{
        instance, {}, {.partition_crossover = false}, 1 + seed % 2, [](const Objective&) { return false; }};
    Options options;
    options.budget.steps = 600;
    Random random(seed);
    SolutionSnapshot plan;
    build_first_plan(context, options, options.budget, random, plan);
    const Objective first = plan.objective;

    search_districts(context, options, run_stages, plan);
    EXPECT_THAT(broken_rules(problem, schedule(instance, plan)), IsEmpty());
    EXPECT_LE(plan.objective, first);
    ++tried;
    improved += plan.objective < first ? 1 : 0;
  }
  EXPECT_GT(2 * improved, tried);
}

TEST(Districts, OneVehicleAloneKeepsItsRoutesAndTheirCost) {
  int shared = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const std::string text = testing::random_problem(seed, 16, 4);
    const Problem problem =
        problem_from(text, seed % 2 == 0 ? testing::random_calendar(seed, text) : std::vector<std::string>());
    const Roster roster(problem, testing::plan_for(problem, 1000).routes);
    if (roster.routes.empty()) continue;
    const Instance instance(problem, assess_access(problem));
    const int vehicle = problem.find_vehicle(roster.routes.front().vehicle).value();
    District district(instance, Excerpts(problem), roster, {vehicle}, {});
    const std::span start = district.restate(Options{}).start;
    const std::vector<PlannedRoute> mended =
        district.rename(mend(district.problem(), assess_access(district.problem()), start));
    ASSERT_EQ(mended.size(), roster.routes_of[vehicle].size());
    for (std::size_t index = 0; index < mended.size(); ++index) {
      const PlannedRoute& own = roster.routes[roster.routes_of[vehicle][index]];
      EXPECT_EQ(mended[index].vehicle, own.vehicle);
      EXPECT_NEAR(mended[index].distance.value_or(Distance(-1)).value(), own.distance.value_or(Distance(0)).value(),
                  1e-6);
    }
    shared += static_cast<int>(std::ranges::count_if(roster.customers_of[vehicle], [&](int customer) {
      return std::ranges::any_of(roster.calls[customer],
                                 [&](const Roster::Call& call) { return call.vehicle != vehicle; });
    }));
  }
  EXPECT_GT(shared, 10);
}

std::string sales_force() {
  return spiral(R"("horizon": {"days": 28}, "rules": {"same_driver": true}, "vehicles": [{"id": "rep", "count": 6,
    "days": ["mon", "tue", "wed", "thu", "fri"], "shift": [480, 960]}])",
                300,
                [](int index) { return fmt::format(R"("service": 20, "visits": {{"every": {}}})", 7 << index % 3); });
}

TEST(Districts, RepeatExactlyOnSeveralThreads) {
  const Problem problem = problem_from(sales_force());
  const std::vector<Access> access = assess_access(problem);
  Options options;
  options.budget.steps = 20'000;
  options.threads = 2;
  const Result result = run(problem, access, options);
  EXPECT_THAT(broken_rules(problem, result.routes), IsEmpty());
  EXPECT_EQ(result.cost, run(problem, access, options).cost);
  EXPECT_EQ(result.missing, 0);
}

TEST(Provinces, ServeAVeryLargeFirmWithoutCrossings) {
  const Problem problem = problem_from(spiral(
      R"("horizon": {"days": 2}, "rules": {"no_crossings": true}, "vehicles": [{"id": "van", "count": 400, "capacity": 12}])",
      5100, [](int) { return R"("demand": 1)"; }));
  Options options;
  options.budget.steps = 1000;
  options.threads = 2;
  const std::vector<Access> access = assess_access(problem);
  ASSERT_TRUE(suits_provinces(Instance(problem, access), options));
  const Result result = run(problem, access, options);
  EXPECT_EQ(result.missing, 0);
  EXPECT_THAT(broken_rules(problem, result.routes), IsEmpty());
}

TEST(Pilot, ACancelledSearchHasAsGoodAPlanAsAShortOne) {
  const Problem problem = problem_from(sales_force());
  const std::vector<Access> access = assess_access(problem);
  Options options;
  options.budget.steps = 8000;
  std::atomic<int> polls = 0;
  options.cancelled = [&] { return ++polls < 0; };
  const Result brief = run(problem, access, options);
  options.budget.steps = 80'000;
  options.cancelled = [&, most = 3 * polls.exchange(0) / 2] { return ++polls > most; };
  const Result cancelled = run(problem, access, options);
  EXPECT_LT(cancelled.steps, 30'000);
  EXPECT_EQ(cancelled.missing, 0);
  EXPECT_LT(cancelled.cost.value(), 1.1 * brief.cost.value());
}

TEST(OptionalCustomers, AreServedWhereOnlyACrowdPays) {
  for (const int size : {30, 150}) {
    std::vector<std::string> village;
    village.reserve(size);
    for (int index = 0; index < size; ++index)
      village.push_back(fmt::format(R"({{"id": "c{}", "x": 100, "y": 0, "penalty": {}}})", index, 300.0 / size));
    const Problem problem = problem_from(fmt::format(
        R"({{"horizon": {{"days": 1}}, "depots": [{{"id": "base", "x": 0, "y": 0}}], "vehicles": [{{"id": "van"}}], "customers": [{}]}})",
        fmt::join(village, ", ")));
    EXPECT_NEAR(testing::plan_for(problem).cost.value(), 200, 1e-6);
  }
}

TEST(EqualPlans, EachOfManyDaysIsTheShorterOne) {
  const Problem problem = problem_from(R"({"horizon": {"days": 20}, "depots": [{"id": "base", "x": 0, "y": 0}],
    "vehicles": [{"id": "van", "shift": [480, 960]}], "customers": [
    {"id": "either", "x": 5, "y": 0, "service": 30, "windows": [[480, 540], [840, 900]], "visits": {"every": 1}},
    {"id": "late", "x": 10, "y": 0, "service": 30, "windows": [[840, 900]], "visits": {"every": 1}}]})");
  const Plan plan = testing::plan_for(problem);
  ASSERT_EQ(plan.routes.size(), 20);
  for (const PlannedRoute& route : plan.routes) EXPECT_EQ(route.back, route.departure + Minutes(80));
}

TEST(EqualPlans, TheShorterDayWins) {
  const Problem problem = problem_from(
      R"({"horizon": {"days": 1}, "depots": [{"id": "base", "x": 0, "y": 0}], "vehicles": [{"id": "van", "shift": [480, 960]}],
    "customers": [{"id": "either", "x": 5, "y": 0, "service": 30, "windows": [[480, 540], [840, 900]]},
                  {"id": "late", "x": 10, "y": 0, "service": 30, "windows": [[840, 900]]}, {"id": "any", "x": 7, "y": 0, "service": 30}]})");
  for (int seed = 0; seed < 4; ++seed) {
    const PlannedRoute route = testing::plan_for(problem, 3000, 1, seed).routes.at(0);
    EXPECT_EQ(route.back, route.departure + Minutes(110));
  }
}

}  // namespace
}  // namespace rondo::search
