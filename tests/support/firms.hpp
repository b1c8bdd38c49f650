// Firms that are planned again and again, for the tests of master rounds.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "rounds/replan.hpp"

namespace rondo::testing {

/// As --set takes them.
using Settings = std::vector<std::string>;

Settings operator+(Settings first, const Settings& second);

/// Both use one thread.
Plan first_plan_for(const Problem& problem, std::int64_t iterations = 2000);
/// The old plan, which is one of the problem `before`, goes through its file.
Plan continued(const Problem& before, const Plan& old, const Problem& problem, const ReplanOptions& replanning = {},
               std::int64_t iterations = 2000);

std::string sheets_of(const Problem& problem, const Plan& plan);
/// Reads sheets as --from does.
Plan from_sheets(const Problem& problem, const std::string& sheets);

/// The master as a plan file has it.
std::string master_text(const Plan& plan);

/// They are numbered from 1, as in a file.
std::vector<int> days_of(const Plan& plan, const std::string& id);
/// Each is as in "a moved 8", with its due day. They ascend.
std::vector<std::string> listed(const Plan& plan);

}  // namespace rondo::testing
