// What the user says about an old plan, and the warnings about planning from it.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "planner/replan.hpp"

namespace rondo::api {

/// Adds the freeze and the missed visits, as the flags write them. It warns if days that the old plan had frozen are
/// no longer.
void read_facts(const std::string& freeze, std::span<const std::string> missed, const Problem& problem, const Plan& old,
                ReplanOptions& replanning, std::vector<std::string>& warnings);

/// A warning for each lock that the plan has given up.
std::vector<std::string> broken_locks(const Plan& plan);

}  // namespace rondo::api
