// Which flags each method uses.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "planner/solve.hpp"

namespace rondo::api {

/// Returns a warning for each flag that was given, and that the method does not use. `only_bounds` says that a bound is
/// wanted in place of a plan.
std::vector<std::string> unused_flags(const SolveOptions& options, bool only_bounds,
                                      const std::function<bool(std::string_view)>& is_given);

}  // namespace rondo::api
