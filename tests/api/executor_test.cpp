#include <gmock/gmock.h>

#include <atomic>

#include "rondo/v1.hpp"

namespace rondo::v1 {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// It works on threads of this process, and drops each piece whose number is a multiple of `drops`.
Executor counting(std::atomic<int>& pieces, int drops = 0) {
  return {2, [&pieces, drops](std::string piece) {
            const int number = ++pieces;
            return std::async(std::launch::async, [number, drops, piece = std::move(piece)] {
              if (drops > 0 && number % drops == 0) throw std::runtime_error("the worker is gone");
              return work(piece);
            });
          }};
}

Problem periodic(int customers, int days, const Settings& settings = {}) {
  return Problem::parse(generate({.customers = customers, .days = days, .windows = "none"}), settings);
}

TEST(Executor, DistrictsGiveThePlanOfAsManyThreadsEvenIfPiecesAreLost) {
  const Problem problem = periodic(300, 4, {.flags = {{"same-driver", "yes"}}});
  const std::string alone = solve(problem, {.iterations = 3000, .threads = 2}).format("json");
  for (const int drops : {0, 3}) {
    std::atomic<int> pieces = 0;
    const Plan plan = solve(problem, {.iterations = 3000, .threads = 2, .executor = counting(pieces, drops)});
    EXPECT_GT(pieces, 2);
    EXPECT_EQ(plan.format("json"), alone);
    EXPECT_THAT(plan.warnings(), ::testing::SizeIs(drops > 0 ? 1 : 0));
    EXPECT_THAT(plan.warnings(), ::testing::Each(HasSubstr("the worker is gone")));
  }
}

TEST(Executor, ProvincesGiveThePlanOfAsManyThreads) {
  const Problem problem = periodic(5100, 2, {.flags = {{"same-driver", "yes"}}});
  std::atomic<int> pieces = 0;
  const Plan plan = solve(problem, {.iterations = 0, .threads = 2, .executor = counting(pieces)});
  EXPECT_EQ(pieces, 2);
  EXPECT_EQ(plan.cost(), solve(problem, {.iterations = 0, .threads = 2}).cost());
}

TEST(Executor, SectorsCoolALargePlanAsWellAsThreadsDoEvenIfPiecesAreLost) {
  for (const int days : {1, 3}) {
    const Problem problem = periodic(1600, days);
    const double first = solve(problem, {.iterations = 0, .threads = 2}).cost();
    const double alone = solve(problem, {.iterations = 20'000, .threads = 2}).cost();
    std::atomic<int> pieces = 0;
    const Plan plan = solve(problem, {.iterations = 20'000, .threads = 2, .executor = counting(pieces)});
    EXPECT_GT(pieces, 2);
    EXPECT_THAT(plan.unserved(), ::testing::IsEmpty());
    EXPECT_GT(first - plan.cost(), 0.7 * (first - alone)) << days;
    const Plan disturbed = solve(problem, {.iterations = 20'000, .threads = 2, .executor = counting(pieces, 3)});
    EXPECT_EQ(disturbed.format("json"), plan.format("json"));
  }
}

TEST(Executor, ACustomerThatOneSectorDropsLosesItsVisitsInTheOthers) {
  Model model = Problem::parse(generate({.customers = 1550, .days = 2, .vehicles = 30, .windows = "none"})).model();
  for (int number = 0; fields::Customer & customer : model.customers) customer.priority = 1 + number++ % 3;
  const Problem overloaded = Problem::build(model);
  std::atomic<int> pieces = 0;
  const Plan plan = solve(overloaded, {.iterations = 4000, .threads = 2, .executor = counting(pieces)});
  EXPECT_GT(pieces, 2);
  EXPECT_EQ(plan.status(), Status::partial);
  EXPECT_THAT(check(overloaded, plan).faults, ::testing::IsEmpty());
}

TEST(Executor, FurtherSeedsNeverHarmASmallPlanAndSometimesHelp) {
  const Problem problem = periodic(50, 4);
  int helped = 0;
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    std::atomic<int> pieces = 0;
    const double alone = solve(problem, {.iterations = 100, .threads = 1, .seed = seed}).cost();
    const double raced =
        solve(problem, {.iterations = 100, .threads = 1, .seed = seed, .executor = counting(pieces)}).cost();
    EXPECT_EQ(pieces, 2);
    EXPECT_LE(raced, alone);
    helped += raced < alone ? 1 : 0;
  }
  EXPECT_GT(helped, 0);
}

TEST(Executor, WorkersThatNeverAnswerHoldUpNeitherADeadlineNorACancellation) {
  std::array<std::promise<std::string>, 2> promises;
  std::atomic<int> pieces = 0;
  const Executor silent{1, [&](const std::string&) { return promises.at(pieces++).get_future(); }};
  const Problem problem = periodic(10, 2);
  EXPECT_THAT(solve(problem, {.time = 1, .executor = silent}).warnings(), ElementsAre(HasSubstr("no answer")));
  const Plan stopped = solve(problem, {.time = 1e6, .cancelled = [&] { return pieces == 2; }, .executor = silent});
  EXPECT_THAT(stopped.warnings(), ::testing::IsEmpty());
}

TEST(Executor, ASweepGivesTheSameTableWhereverItRuns) {
  const Sweep what_ifs{.problems = {periodic(12, 2)}, .settings = {.set = {"vehicles.*.capacity=30,60,200"}}};
  const Outcomes alone = sweep(what_ifs, {.iterations = 200, .threads = 1});
  ASSERT_EQ(alone.rows.size(), 3);
  EXPECT_GT(alone.rows.front().left_out, alone.rows.back().left_out);
  std::atomic<int> pieces = 0;
  const Outcomes spread = sweep(what_ifs, {.iterations = 200, .threads = 1, .executor = counting(pieces, 2)});
  EXPECT_EQ(spread.format("csv"), alone.format("csv"));
  EXPECT_THAT(spread.warnings, ElementsAre(HasSubstr("loses visits"), HasSubstr("lost 1 of 3")));
}

TEST(Executor, APieceOfAnotherVersionIsRefused) { EXPECT_THROW(work("rondo 0.0.1\nsomething"), InputError); }

}  // namespace
}  // namespace rondo::v1
