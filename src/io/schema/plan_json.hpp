// The plan file.
#pragma once

#include <string>
#include <string_view>

#include "model/plan.hpp"
#include "model/problem.hpp"
#include "routing/proof.hpp"

namespace rondo::io {

/// The problem supplies names and `meta`. Every id in the plan is one of the problem's.
std::string format_bound(const Proof& proof, const Problem& problem);
std::string format_plan(const Plan& plan, const Problem& problem);

/// Throws InputError. Whether the plan suits a problem is for the checker to say.
Plan parse_plan(std::string_view text);

}  // namespace rondo::io
