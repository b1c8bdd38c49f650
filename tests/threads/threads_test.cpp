// Every way in which threads share a solve. `make sanitize-threads` runs these under ThreadSanitizer.
#include <gtest/gtest.h>

#include <atomic>
#include <future>

#include "check/checker.hpp"
#include "generate/generators.hpp"
#include "search/large/piece.hpp"
#include "search/stages/stages.hpp"
#include "support/problems.hpp"

namespace rondo::testing {
namespace {

Problem periodic(int customers, const std::vector<std::string>& settings = {}) {
  return problem_from(generate::periodic({.customers = customers, .vehicles = 3 + customers / 8}).dump(), settings);
}

Solved on_threads(const Problem& problem, Method method, std::int64_t iterations, bool cold = false,
                  SolveOptions options = {}) {
  options.method = method;
  options.cold = cold;
  options.iterations = iterations;
  options.time = Seconds(3600);
  options.threads = 4;
  std::atomic<int> inside = 0;
  options.progress = [&](const Progress& /*progress*/) {
    EXPECT_EQ(++inside, 1);
    --inside;
  };
  Solved solved = solve(problem, options);
  EXPECT_TRUE(check::check(problem, solved.plan).missing.empty());
  return solved;
}

TEST(Threads, ShareAPopulation) {
  EXPECT_GT(on_threads(periodic(30), Method::search, 30'000).iterations, 0);
  const Problem tied = periodic(30, {"rules.same_driver=true", "rules.no_crossings=true", "rules.time_band=60"});
  EXPECT_GT(on_threads(tied, Method::search, 5000).iterations, 0);
}

TEST(Threads, TrySeveralWeeks) {
  EXPECT_GT(on_threads(problem_from(weekly_problem(30)), Method::search, 30'000).iterations, 0);
}

TEST(Threads, ShareRegions) { EXPECT_GT(on_threads(periodic(1600), Method::search, 4000).iterations, 0); }

TEST(Threads, ShareDistrictsAndProvinces) {
  EXPECT_GT(on_threads(periodic(400, {"rules.same_driver=true"}), Method::search, 3000).iterations, 0);
  EXPECT_GT(on_threads(periodic(5100, {"rules.same_driver=true"}), Method::search, 400).iterations, 0);
}

TEST(Threads, WaitForSeedsDistrictsAndSectors) {
  std::atomic<int> pieces = 0;
  const search::Executor executor{3, [&](std::string piece, const Deadline&) {
                                    ++pieces;
                                    return search::do_piece(std::move(piece), search::run_stages);
                                  }};
  SolveOptions options;
  options.executor = &executor;
  for (const Problem& problem : {periodic(30), periodic(400, {"rules.same_driver=true"}), periodic(1600)}) {
    on_threads(problem, Method::search, 3000, false, options);
    EXPECT_GE(pieces.exchange(0), 3);
  }
}

TEST(Threads, ShareTheReplicasOfTempering) {
  EXPECT_GT(on_threads(periodic(30), Method::tempering, 5000).iterations, 0);
}

TEST(Threads, ShareTheDaysOfABound) {
  SolveOptions options;
  options.bound = true;
  const Problem problem = periodic(20, {"rules.same_driver=true", "customers.*.move_visits=1"});
  EXPECT_GE(on_threads(problem, Method::search, 500, false, options).plan.lower_bound, Cost(1));
}

TEST(Threads, ShareZones) {
  const Problem problem = problem_from(generate::multi_zone({.customers = 260, .stations = 3}).dump());
  for (const Method method : {Method::search, Method::decompose})
    EXPECT_GT(on_threads(problem, method, 4000).iterations, 0);
}

TEST(Threads, SharePricingTheTreeAndTheDives) {
  const Problem problem = periodic(20);
  const Plan best = on_threads(problem, Method::exact, 0, true).plan;
  EXPECT_EQ(best.status, Status::optimal);
  EXPECT_GE(on_threads(periodic(10), Method::columns, 0, true).plan.lower_bound, Cost(1));
}

TEST(Threads, OfTwoSolvesShareOneProblem) {
  const Problem problem = periodic(12);
  const auto cost = [&] { return on_threads(problem, Method::exact, 500).plan.cost.value(); };
  std::future<double> other = std::async(std::launch::async, cost);
  const double own = cost();
  EXPECT_NEAR(own, other.get(), 1e-4);
}

}  // namespace
}  // namespace rondo::testing
