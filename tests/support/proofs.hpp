// What a method that proves must say about a problem whose optimum is known.
#pragma once

#include <gtest/gtest.h>

#include "model/plan.hpp"
#include "support/brute_force.hpp"

namespace rondo::testing {

inline void expect_proof(const Plan& plan, const Optimum& optimum, const std::string& label) {
  ASSERT_EQ(plan.status, optimum.missing > 0 ? Status::infeasible : Status::optimal) << label;
  if (optimum.missing > 0) return;
  EXPECT_NEAR(plan.cost.value(), optimum.cost, 1e-5 + 1e-7 * optimum.cost) << label;
  EXPECT_EQ(plan.lower_bound, plan.cost) << label;
}

}  // namespace rondo::testing
