// What a method that proves must say about a problem whose optimum is known.
#pragma once

#include <gtest/gtest.h>

#include <atomic>

#include "planner/solve.hpp"
#include "support/brute_force.hpp"

namespace rondo::testing {

inline void expect_proof(const Plan& plan, const Optimum& optimum, const std::string& label) {
  ASSERT_EQ(plan.status, optimum.missing > 0 ? Status::infeasible : Status::optimal) << label;
  if (optimum.missing > 0) return;
  EXPECT_NEAR(plan.cost.value(), optimum.cost, 2e-7 * optimum.cost) << label;
  EXPECT_EQ(plan.lower_bound, plan.cost) << label;
}

/// Where there is no plan, it asks only for the bound, which spares the search for a partial one.
inline void expect_proof(const Problem& problem, const SolveOptions& options, const Optimum& optimum,
                         const std::string& label) {
  if (optimum.missing == 0) return expect_proof(solve(problem, options).plan, optimum, label);
  EXPECT_EQ(bound(problem, options).lower_bound.value(), infinity) << label;
}

/// The proof starts from a poor plan, and is cancelled once it has asked so often. Returns the bound that it leaves.
inline double expect_sound_stop(const Problem& problem, Method method, int polls, Cost optimum) {
  SolveOptions options;
  options.method = method;
  options.iterations = 0;
  options.threads = 1;
  std::atomic<int> left = polls;
  std::atomic<bool> is_proving = false;
  options.progress = [&](const Progress& progress) { is_proving = progress.lower_bound.has_value(); };
  options.cancelled = [&] { return is_proving && --left < 0; };
  const Solved solved = solve(problem, options);
  EXPECT_FALSE(solved.plan.routes.empty());
  EXPECT_LE(solved.proof->lower_bound.value(), optimum.value() + 1e-4) << name_of(method) << ' ' << polls;
  return solved.proof->lower_bound.value();
}

/// Stops the proof ever later. Some stop must come before the proof, and still leave over a third of the optimum.
inline void expect_sound_stops(const Problem& problem, Method method, int most_polls, int growth, Cost optimum) {
  int useful = 0;
  for (int polls = 1; polls < most_polls; polls *= growth) {
    const double share = expect_sound_stop(problem, method, polls, optimum) / optimum.value();
    useful += share > 1.0 / 3 && share < 0.9999 ? 1 : 0;
  }
  EXPECT_GT(useful, 0) << name_of(method);
}

}  // namespace rondo::testing
