// Problems for tests: written out, or drawn from a seed.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/problem.hpp"
#include "planner/solve.hpp"

namespace rondo::testing {

/// Reads a problem of any format, after changes in the form of --set.
Problem problem_from(const std::string& text, const std::vector<std::string>& settings = {});

/// The same, with a road wherever its matrix has none.
Problem with_all_roads(const std::string& text, const std::vector<std::string>& settings = {});

/// The message with which such a problem is refused; empty if it is not.
std::string refusal(const std::string& text, const std::vector<std::string>& settings = {});

struct TripKinds {
  bool reloads = false;
  bool zones = false;
  /// Some customers have no supply point.
  bool partly = false;
};

/// JSON in which each feature of the format appears now and then.
std::string random_problem(std::uint64_t seed, int customers, int most_days, TripKinds trips = {});

/// Settings for such a problem: each rule half of the time, and sometimes otherwise for the first customer.
std::vector<std::string> random_rules(int seed, const std::string& problem);

/// Settings that give such a problem exceptions, pasts, priorities, ongoing rules and days off.
std::vector<std::string> random_calendar(int seed, const std::string& problem);

/// The share of the customers that are not impossible even alone which a plan serves or, being optional, pays for.
double share_served(const Problem& problem, const Plan& plan);

/// JSON with four weeks, in each of which so many customers are visited. Some more may have one visit in all.
std::string weekly_problem(int customers, int monthly = 0);

Plan plan_for(const Problem& problem, std::int64_t iterations = 3000, int threads = 1, std::uint64_t seed = 0);

}  // namespace rondo::testing
