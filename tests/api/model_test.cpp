#include <gmock/gmock.h>

#include <cmath>

#include "rondo/v1.hpp"
#include "support/problems.hpp"

namespace rondo::v1 {
namespace {

std::string short_plan(const Problem& problem) {
  return solve(problem, {.iterations = 30, .threads = 1}).format("json");
}

TEST(Model, TakesTypedValues) {
  const Model model{
      .horizon = {.days = 2},
      .depots = {{.id = "base", .x = 0, .y = 0}},
      .vehicles = {{.id = "van", .end = nullptr, .capacity = {{"kg", 5}, {"l", 9}}, .shift = {"07:00"}}},
      .customers = {{.id = "a",
                     .x = 3,
                     .y = 4,
                     .demand = {{"kg", 5}},
                     .windows = {{"08:00", 500}},
                     .by_day = {{2, {.windows = {{600, 610.5}}}}},
                     .visits = {.count = 2},
                     .time_band = INFINITY,
                     .meta = R"({"floor": 3})"},
                    {.id = "shut", .x = 1, .y = 1, .windows = std::vector<fields::Window>(), .penalty = 100}},
      .rules = {.time_band = 10}};
  const Plan plan = solve(Problem::build(model), {.iterations = 50});
  EXPECT_EQ(plan.cost(), 110);
  EXPECT_EQ(plan.routes().at(0).stops.at(0).start, 480);
  EXPECT_EQ(plan.routes().at(1).stops.at(0).start, 600);
  EXPECT_THAT(plan.format("json"), ::testing::HasSubstr(R"("floor": 3)"));
  EXPECT_EQ(short_plan(Problem::build(plan.problem().model())), short_plan(plan.problem()));

  Model wrong = model;
  wrong.customers[1].service = NAN;
  EXPECT_THAT([&] { Problem::build(wrong); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("customers[1].service")));
}

TEST(Model, MatricesAreCalledForTheirCells) {
  const Matrix seconds = [](std::size_t from, std::size_t to) { return from == to ? 0 : from < to ? 60 : 120.0; };
  const Problem problem = Problem::build({.horizon = {.days = 1},
                                          .travel = {.ids = {"base", "a"}, .durations = seconds, .duration_unit = "s"},
                                          .depots = {{.id = "base"}},
                                          .vehicles = {{.id = "van"}},
                                          .customers = {{.id = "a"}}});
  EXPECT_EQ(solve(problem, {.iterations = 10}).cost(), 3);
  EXPECT_EQ(problem.matrices().distances(1, 0), 2);
}

TEST(Model, EachWayOfReadingBackGivesTheSameProblem) {
  std::vector<Problem> problems;
  for (const char* name : {"json/everything.json", "json/calendar.json", "json/matrix.json", "json/zones.json",
                           "json/vroom-matrix.json", "benchmark/vrplib-fleet"})
    problems.push_back(Problem::read(RONDO_TESTS_DIR "/fuzz/cases/" + std::string(name)));
  problems.push_back(Problem::read(RONDO_TESTS_DIR "/../examples/linen-service"));
  problems.push_back(Problem::parse("ID,X,Y,Frequency\na,1,2,monthly\nb,2,1,2x a week\nc,5,5,3 times a month\n",
                                    {.flags = {{"depot", "0,0"}, {"vehicles", "2"}, {"off", "vehicle-2=3"}}}));
  for (int seed = 0; seed < 12; ++seed) {
    const std::string text = testing::random_problem(seed, 6, 4, {.reloads = seed % 3 == 0, .zones = seed % 3 == 1});
    problems.push_back(Problem::parse(
        text, {.set = seed % 2 == 0 ? testing::random_rules(seed, text) : testing::random_calendar(seed, text)}));
  }
  for (const Problem& problem : problems) {
    SCOPED_TRACE(problem.outline());
    const std::string plan = short_plan(problem);
    EXPECT_EQ(short_plan(Problem::build(problem.model())), plan);
    EXPECT_EQ(short_plan(Problem::parse(problem.format("json"))), plan);
    EXPECT_EQ(short_plan(Problem::unpack(problem.pack())), plan);
    EXPECT_EQ(short_plan(problem.with_changes({})), plan);
  }
}

TEST(Model, APackedProblemThatIsCutOffIsRefused) {
  const std::string bytes = Problem::read(RONDO_TESTS_DIR "/fuzz/cases/json/matrix.json").pack();
  for (std::size_t size = 0; size < bytes.size(); size += 7)
    EXPECT_THROW(Problem::unpack(bytes.substr(0, size)), InputError);
}

}  // namespace
}  // namespace rondo::v1
