// The rules of a working day for tests: random settings, and the optimum of a tiny problem that has them.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "model/features.hpp"
#include "support/brute_force.hpp"

namespace rondo::testing {

inline constexpr std::array working_day_rules{Feature::nights,           Feature::pickup,
                                              Feature::prefers,          Feature::delay_cost,
                                              Feature::overtime,         Feature::max_weekly_duration,
                                              Feature::finish_in_window, Feature::service_factor,
                                              Feature::speed_factor,     Feature::same_depot};

/// Settings that give a problem of `random_problem` these rules, at values that often bind.
std::vector<std::string> random_working_day(int seed, const std::string& problem, std::span<const Feature> rules);
/// The same with each rule half of the time.
std::vector<std::string> random_working_day(int seed, const std::string& problem);

/// Tries every vehicle for every visit, and every order, reload and night for each vehicle. The problem has no supply
/// points, no calendar keys, and none of the rules of `random_rules`.
Optimum best_working_days(const Problem& problem);

}  // namespace rondo::testing
