// Lays driver sheets over a plan that may have changed since they were written.
#pragma once

#include "model/problem.hpp"

namespace rondo {

/// Gives the plan with the sheets' marks, and with the visits that were edited in them. A customer that was moved by
/// hand in the plan stays as it is there. Sheets of another period come back as they are.
Plan overlay(const Problem& problem, Plan plan, Plan sheets);

}  // namespace rondo
