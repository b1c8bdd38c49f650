#include <gmock/gmock.h>
#include <unistd.h>

#include <fstream>
#include <future>

#include "generate/generators.hpp"
#include "rondo/v1.hpp"

namespace rondo::v1 {
namespace {

Problem made_up(std::uint64_t seed) {
  return Problem::parse(generate::periodic({.customers = 12, .days = 2, .vehicles = 2, .seed = seed}).dump());
}

TEST(Api, TwoSolvesAtOnceGiveWhatEachGivesAlone) {
  for (const char* method : {"search", "exact"}) {
    const auto cost = [method](std::uint64_t seed) {
      return solve(made_up(seed), {.iterations = 3000, .threads = 2, .method = method}).cost();
    };
    std::future<double> first = std::async(std::launch::async, cost, 1);
    const double second = cost(2);
    EXPECT_NEAR(first.get(), cost(1), 1e-4);
    EXPECT_NEAR(second, cost(2), 1e-4);
  }
}

// Any two runs reach the same cost on a small problem, so only a short search on a larger one shows a shared state.
TEST(Api, TwoShortSearchesAtOnceGiveTheSamePlansAsAlone) {
  const Problem problem = Problem::parse(generate::periodic({.customers = 60, .days = 4, .vehicles = 4}).dump());
  const auto plan = [&](std::uint64_t seed) {
    return solve(problem, {.iterations = 300, .threads = 1, .seed = seed}).format("json");
  };
  std::future<std::string> first = std::async(std::launch::async, plan, 1);
  const std::string second = plan(2);
  EXPECT_EQ(first.get(), plan(1));
  EXPECT_EQ(second, plan(2));
  EXPECT_NE(second, plan(1));
}

TEST(Api, InspectKeepsWhatItSawAndItsJsonIsTheProblem) {
  const std::string list = "ID,Lat,Lon,Service (h)\na,52.1,5.1,0.5\nb,52.2,5.2,soon\n";
  const Settings settings{.flags = {{"depot", "52,5"}, {"start", "2027-01-04"}}, .name = "list.csv"};
  const Reading bad = inspect(list, settings);
  EXPECT_THAT(bad.error, ::testing::StartsWith("list.csv: row 3"));
  EXPECT_EQ(std::pair(bad.columns.at(3).field, bad.columns.at(3).unit),
            std::pair(std::string("service"), std::string("h")));
  EXPECT_EQ(std::pair(bad.rows.at(0).remarks.size(), bad.rows.at(1).remarks.size()), std::pair(0UL, 1UL));

  const Reading good = inspect(list.substr(0, list.find("b,")), settings);
  EXPECT_EQ(good.rows.at(0).id, "a");
  EXPECT_EQ(Problem::parse(good.json).start(), "2027-01-04");
}

TEST(Api, AnEditedPlanIsPlannedAgainRoundItsLock) {
  const Problem problem =
      Problem::parse("ID,Lat,Lon\na,52.1,5.1\nb,52.1,5.11\n", {.flags = {{"depot", "52,5"}, {"days", "2"}}});
  const Plan first = solve(problem, {.iterations = 200});
  const int day = first.routes().at(0).day;
  const Plan moved = first.with_moves({{"a", day, 3 - day, "vehicle"}});
  EXPECT_GT(moved.cost(), 1.5 * first.cost());
  EXPECT_THAT(compare(first, Plan::parse(moved.format("csv"), problem), "csv"), ::testing::HasSubstr("Routes,1,2"));

  const Plan again =
      solve(problem, {.iterations = 200, .from_bytes = moved.format("json"), .lock_days = {"a"}, .day_price = 0});
  ASSERT_EQ(again.routes().size(), 1);
  EXPECT_EQ(again.routes().front().day, 3 - day);
  EXPECT_THROW(solve(problem, {.lock_days = {"a"}}), InputError);
}

TEST(Api, APlanNeverReplacesAProblem) {
  const std::filesystem::path path = ::testing::TempDir() + "rondo-api-" + std::to_string(::getpid()) + ".json";
  const Plan plan = solve(made_up(0), {.iterations = 10});
  plan.write(path);
  plan.write(path);
  std::ofstream(path) << generate::periodic({.customers = 3, .days = 2, .vehicles = 1}).dump();
  EXPECT_THROW(plan.write(path), InputError);
  EXPECT_NO_THROW(Problem::read(path));
  std::filesystem::remove(path);
}

TEST(Api, ACallbackEndsTheRun) {
  std::atomic<bool> has_plan = false;
  Options options{.time = 1e6,
                  .progress = [&](const Progress& progress) { has_plan = progress.unserved == 0; },
                  .cancelled = [&] { return has_plan.load(); }};
  EXPECT_EQ(solve(made_up(0), options).status(), Status::feasible);
  options = {.time = 1e6, .progress = [](const Progress& /*progress*/) { throw std::range_error("enough"); }};
  EXPECT_THROW(solve(made_up(0), options), std::range_error);
}

TEST(Api, TheLastProgressIsThatOfThePlan) {
  const Problem problem = made_up(0);
  Progress last;
  const auto expect_last = [&](Options options) {
    options.progress = [&](const Progress& progress) { last = progress; };
    const Plan plan = solve(problem, options);
    EXPECT_EQ(last.cost, plan.cost());
    EXPECT_EQ(last.unserved, std::ssize(plan.unserved()));
    EXPECT_EQ(last.lower_bound, plan.lower_bound());
    return plan;
  };
  const Plan first = expect_last({.iterations = 0});
  expect_last({.iterations = 30});
  expect_last({.iterations = 30, .method = "exact"});
  expect_last({.iterations = 30, .from = first});
}

TEST(Api, TheBuilderTakesTheFieldsOfTheFile) {
  using Value = Builder::Value;
  Builder builder;
  builder.set("horizon.days", 1)
      .add("depots", {{"id", "base"}, {"x", 0}, {"y", 0}})
      .add("vehicles", {{"id", "van"}, {"count", 2}});
  builder.add("customers",
              {{"id", "\"a\""}, {"x", 1.5}, {"y", 2}, {"windows", Value::list({Value::list({"08:00", 500})})}});
  const Problem problem = builder.build();
  EXPECT_THAT(problem.vehicles(), ::testing::ElementsAre("van-1", "van-2"));
  const Plan plan = solve(problem, {.iterations = 10});
  EXPECT_EQ(plan.routes().at(0).stops.at(0).id, "\"a\"");
  EXPECT_EQ(plan.routes().at(0).stops.at(0).start, 480);
  EXPECT_TRUE(check(problem, plan).valid());
  EXPECT_THROW(plan.format("pdf"), InputError);
  EXPECT_THAT([&] { builder.set("horizon.dais", 2).build(); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("\"days\"")));
}

}  // namespace
}  // namespace rondo::v1
