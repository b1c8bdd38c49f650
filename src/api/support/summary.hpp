// The lines that are printed about a plan.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "check/checker.hpp"
#include "planner/solve.hpp"

namespace rondo::api {

/// Replaces the control characters by which a user's text could start a line, or command a terminal.
std::string printable(std::string_view text);

/// Each route states its return and its distance. A plan that no search has made has no `search_time`.
std::string summary(const Problem& problem, const Solved& solved, std::optional<Seconds> search_time);

std::string describe_verdict(const Problem& problem, const Plan& plan, const check::Verdict& verdict);

}  // namespace rondo::api
