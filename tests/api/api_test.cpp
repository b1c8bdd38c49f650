#include <gmock/gmock.h>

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

TEST(Api, ACallbackEndsTheRun) {
  std::atomic<bool> has_plan = false;
  Options options{.time = 1e6,
                  .progress = [&](const Progress& progress) { has_plan = progress.unserved == 0; },
                  .cancelled = [&] { return has_plan.load(); }};
  EXPECT_EQ(solve(made_up(0), options).status(), Status::feasible);
  options = {.time = 1e6, .progress = [](const Progress& /*progress*/) { throw std::range_error("enough"); }};
  EXPECT_THROW(solve(made_up(0), options), std::range_error);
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
